/** Defined in arena.ts. */
declare function __new(size: usize, classId: u32): usize;
