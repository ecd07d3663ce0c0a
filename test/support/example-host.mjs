// Imports each module that its parent names, and answers with what that printed. Sharing one process, the examples of
// the manual share the package's loading and the compilation of its kernels, which take longer than most of them do.
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";

let printed = "";
process.stdout.write = (text) => Boolean((printed += text));

process.on("message", async (path) => {
  printed = "";
  process.chdir(dirname(path));
  await import(pathToFileURL(path)).then(
    () => process.send({ printed }),
    (error) => process.send({ error: String(error?.stack ?? error) }),
  );
});
