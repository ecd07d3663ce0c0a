import { existsSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";
import { root } from "./cli/command.js";
import { pages, prose, quickPages, read, testExamples } from "./support/manual.js";

testExamples(quickPages);

/** The anchors that GitHub makes of a page's headings. */
const anchors = (path: string) =>
  [...prose(path).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each(pages)("the links of %s lead somewhere", (page) => {
  const broken = [...prose(page).matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
    ([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(join(root, target)) || (anchor && !anchors(target).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the index lists every page", () => {
  const listed = (page: string) => read("docs/README.md").includes(`](${relative("docs", page)})`);
  expect(pages.filter((page) => !page.endsWith("README.md") && !listed(page))).toEqual([]);
});

test("the pages that are not generated have at most 35,000 words, as `wc -w` counts them", () => {
  const written = pages.filter((page) => !page.startsWith("docs/api/"));
  expect(written.flatMap((page) => read(page).match(/\S+/g)).length).toBeLessThanOrEqual(35_000);
});
