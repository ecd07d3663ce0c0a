export { createReport } from "./create.js";

export type { ReportOptions } from "./options.js";
