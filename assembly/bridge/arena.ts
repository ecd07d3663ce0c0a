// The runtime: a bump allocator that the host winds back after each call. Nothing is collected, so an object
// that outlives a call (a prepared kernel) must allocate all that it keeps in its constructor.

/** AssemblyScript's object header, which the loader and the standard library read. */
@unmanaged
class Header {
  unused: u32 = 0;
  alsoUnused: u32 = 0;
  stillUnused: u32 = 0;
  classId: u32 = 0;
  size: u32 = 0;
}

const ALIGNMENT: u64 = 16;
const PAGE: u64 = 65536;

/** Room after each block, so that a SIMD loop may read and write one whole vector past an array's end. */
const OVERHANG: u64 = 16;

// @lazy
let arenaTop: usize = 0;

export function mark(): usize {
  return arenaTop;
}

/** Frees everything allocated since `mark` returned `top`. */
export function release(top: usize): void {
  arenaTop = top;
}

function headerOf(pointer: usize): Header {
  return changetype<Header>(pointer - offsetof<Header>());
}

// @global
export function __alloc(size: usize): usize {
  const top = <u64>max(arenaTop, __heap_base);
  const start = (top + <u64>offsetof<Header>() + ALIGNMENT - 1) & ~(ALIGNMENT - 1);
  const end = start + <u64>size + OVERHANG;
  const missing = <i32>((end + PAGE - 1) / PAGE) - memory.size();
  if (missing > 0 && memory.grow(max(missing, memory.size() >> 2)) < 0 && memory.grow(missing) < 0) {
    throw new Error("out of memory");
  }
  arenaTop = <usize>end;
  memory.fill(<usize>start + size, 0, <usize>OVERHANG);
  return <usize>start;
}

// @global
export function __new(size: usize, classId: u32): usize {
  const pointer = __alloc(size);
  headerOf(pointer).classId = classId;
  headerOf(pointer).size = <u32>size;
  return pointer;
}

// @global
export function __renew(old: usize, size: usize): usize {
  const pointer = __new(size, headerOf(old).classId);
  const kept = min(size, <usize>headerOf(old).size);
  memory.copy(pointer, old, kept);
  memory.fill(pointer + kept, 0, size - kept);
  return pointer;
}

// The compiler calls these on behalf of a garbage collector, and there is none.

// @global
export function __link(_parent: usize, _child: usize, _expectMultiple: bool): void {}

// @global
export function __visit(_pointer: usize, _cookie: u32): void {}

// @global
export function __pin(pointer: usize): usize {
  return pointer;
}

// @global
export function __unpin(_pointer: usize): void {}

// @global
export function __collect(): void {}
