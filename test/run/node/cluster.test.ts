// What needs no Redis. test/system/cluster.test.ts has the rest.
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { connectCluster } from "../../../src/bullmq/index.js";
import { parseAddress, reasonOf } from "../../../src/run/node/cluster/address.js";
import { decodeMessage, encodeMessage } from "../../../src/run/node/cluster/codec.js";

test("a message survives as bytes, with its NaNs, infinities and signed zeros, at any alignment", async () => {
  const field = fc.oneof(
    fc.double(),
    fc.constantFrom(-0, NaN, Infinity),
    fc.string({ unit: "binary" }),
    fc.float64Array().map((array) => array.subarray(1)),
    fc.int32Array(),
  );
  const messages = fc.dictionary(fc.string(), field, { noNullPrototype: true });
  await fc.assert(
    fc.property(messages, fc.nat(7), (message, shift) => {
      const bytes = Buffer.concat([Buffer.alloc(shift), encodeMessage(message)]).subarray(shift);
      expect(decodeMessage(bytes)).toEqual(message);
    }),
    { seed: 1 },
  );
});

test("a URL gives its parts, and is shown without its user and password", () => {
  expect(parseAddress("rediss://ann:p%40ss@redis.example:7000/2")).toEqual({
    shown: "rediss://redis.example:7000/2",
    options: {
      host: "redis.example",
      port: 7000,
      db: 2,
      username: "ann",
      password: "p@ss",
      tls: { servername: "redis.example" },
    },
  });
  expect(parseAddress("redis://[2001:db8::1]").options).toEqual({ host: "2001:db8::1", port: 6379, db: 0 });
});

test.each([
  undefined,
  "",
  "redis://",
  "redis.example:7000",
  "https://:s3cret@redis.example",
  "redis://:s3cret%@redis.example",
  "redis://ann:12/s3cret@redis.example",
  "redis://ann:12#s3cret@redis.example",
  "redis://redis.example?password=s3cret",
])("%j is refused, and not quoted", (url) => {
  expect(() => parseAddress(url)).toThrow(
    expect.objectContaining({ code: "invalid-option", message: expect.not.stringContaining("s3cret") }),
  );
});

test("a password that Redis quotes back is hidden", () => {
  const error = new Error("ERR unknown command 'HELLO', with args 'AUTH' 'p@ss'");
  expect(reasonOf(error, parseAddress("redis://:p%40ss@redis.example"))).toMatch(/'AUTH' '\*\*\*'$/);
});

test("a misspelt or wrong option is refused before the URL is looked at", async () => {
  await expect(connectCluster("", { timeOut: 5000 } as object)).rejects.toThrow('Did you mean "timeout"?');
  await expect(connectCluster("", { timeout: 5 })).rejects.toMatchObject({
    code: "invalid-option",
    message: expect.stringContaining("timeout is 5"),
  });
});
