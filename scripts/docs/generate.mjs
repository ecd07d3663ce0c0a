// `npm run docs`: writes the generated pages of the manual.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { replaceFile, root } from "../files.mjs";
import { FOLDER, generatedPages } from "./pages.mjs";

const pages = await generatedPages();
rmSync(join(root, FOLDER), { recursive: true, force: true });
for (const [name, text] of Object.entries(pages)) replaceFile(`${FOLDER}/${name}`, text);
