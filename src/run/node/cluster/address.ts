import { CreditTailError } from "../../../job/errors.js";

export interface RedisAddress {
  /** The URL without its user and password: all that a message may show. */
  shown: string;
  options: {
    host: string;
    port: number;
    db: number;
    username?: string;
    password?: string;
    tls?: { servername?: string };
  };
}

const SCHEME_PORT = 6379;

/** A URL that is refused is not quoted, since there is no telling which part of it is the password. */
export function parseAddress(text: unknown): RedisAddress {
  try {
    const { protocol, host, hostname, port, pathname, search, hash, username, password } = new URL(
      text as string,
    );
    if (/^rediss?:$/.test(protocol) && hostname && /^(\/\d*)?$/.test(pathname) && !search && !hash) {
      const isName = !/^(\[.*|[\d.]+)$/.test(hostname);
      return {
        shown: `${protocol}//${host}${pathname}`,
        options: {
          host: hostname.replace(/^\[|\]$/g, ""),
          port: port ? Number(port) : SCHEME_PORT,
          db: Number(pathname.slice(1)),
          username: decodeURIComponent(username) || undefined,
          password: decodeURIComponent(password) || undefined,
          tls: protocol === "rediss:" ? { servername: isName ? hostname : undefined } : undefined,
        },
      };
    }
  } catch {
    // The parser's own error holds the text.
  }
  throw new CreditTailError(
    "invalid-option",
    "The Redis URL is not valid. Write redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS, " +
      "and percent-encode any punctuation in the password.",
  );
}

/** The text of an error from Redis. The error itself must go no further: it holds the command, which may be AUTH. */
export function reasonOf(error: unknown, { options: { password } }: RedisAddress): string {
  const { message, code } = Object(error) as { message?: string; code?: string };
  const reason = (message || code || String(error)).replace(/\.$/, "");
  return password ? reason.replaceAll(password, "***") : reason;
}
