import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll } from "vitest";
import { root } from "../cli/command.js";
import { useProject } from "./support/project.js";
import { testInstalled } from "./support/usage.js";

const project = useProject();

// npm clones the repository, installs its tools and builds it from nothing.
beforeAll(async () => {
  // A repository of the working files, so that what is not yet committed is tested too.
  const repository = join(project.folder, "repository");
  const listed = await project.run("git", ["ls-files", "-z", "-co", "--exclude-standard"], { cwd: root });
  for (const name of listed.split("\0")) {
    if (name && existsSync(join(root, name))) cpSync(join(root, name), join(repository, name));
  }
  const settings = ["user.name=Test", "user.email=test@example.com", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], ["commit", "-m", "Test"]]) {
    await project.run("git", [...settings.flatMap((setting) => ["-c", setting]), ...args], {
      cwd: repository,
    });
  }
  await project.install(`git+${pathToFileURL(repository).href}`);
}, 900_000);

testInstalled(project);
