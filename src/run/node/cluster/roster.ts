// Who is working: a sorted set, scored by when each entry lapses. Only Redis's clock is read, so machines need not agree.
import type { Redis } from "ioredis";
import { PREFIX } from "./protocol.js";

export interface Member {
  id: string;
  version: string;
  threads: number;
}

const KEY = `${PREFIX}:workers`;
const LAPSE_SECONDS = 10;

const now = async (redis: Redis) => Number((await redis.time())[0]);

export async function signIn(redis: Redis, member: Member): Promise<void> {
  const time = await now(redis);
  await Promise.all([
    redis.zremrangebyscore(KEY, "-inf", time),
    redis.zadd(KEY, time + LAPSE_SECONDS, JSON.stringify(member)),
    redis.expire(KEY, LAPSE_SECONDS),
  ]);
}

export async function signOut(redis: Redis, member: Member): Promise<void> {
  await redis.zrem(KEY, JSON.stringify(member));
}

/** The threads of all workers of this version, and the other versions that are present. */
export async function countWorkers(
  redis: Redis,
  version: string,
): Promise<{ threads: number; others: string[] }> {
  let threads = 0;
  const others = new Set<string>();
  for (const entry of await redis.zrangebyscore(KEY, `(${await now(redis)}`, "+inf")) {
    const member = JSON.parse(entry) as Member;
    if (member.version === version) threads += member.threads;
    else others.add(member.version);
  }
  return { threads, others: [...others].sort() };
}
