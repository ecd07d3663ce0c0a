/** Something that the reader of a result should know. `code` is stable; `message` is for people. */
export interface Warning {
  code: string;
  message: string;
}
