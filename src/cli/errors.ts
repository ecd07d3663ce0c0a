/** Bad input that only the command line can meet: a flag, a path, or a file that is not JSON. */
export class UsageError extends Error {}

const PATH_FAULTS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "there is no such folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ELOOP: "its links form a loop",
  ENAMETOOLONG: "the name is too long",
  ERR_INVALID_ARG_VALUE: "it is not a valid path",
  ERR_FS_FILE_TOO_LARGE: "it is larger than 2 GB",
};

/** A fault of the path is bad input. Any other, such as a full disk, is a failure. */
export function fileError(action: "read" | "write", path: string, cause: unknown): Error {
  const { code = "", message } = cause as NodeJS.ErrnoException;
  const fault = PATH_FAULTS[code];
  return fault
    ? new UsageError(`Cannot ${action} ${path}: ${fault}.`)
    : new Error(`Cannot ${action} ${path}: ${message}`);
}
