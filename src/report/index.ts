export { createReport, createWorkbook } from "./create.js";

export type { ReportOptions } from "./options.js";
