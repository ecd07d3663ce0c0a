// WebAssembly is embedded as text, so that no bundler can lose it. Base64 hides repeats from gzip, so it is packed first.
import { decompress } from "fzstd";

/** From the base64 of a zstd frame. Node's own decoders save a cold process some milliseconds. */
export function unpack(text: string): Uint8Array<ArrayBuffer> {
  const packed = globalThis.Buffer?.from(text, "base64") ?? bytesOf(atob(text));
  const unpacked = globalThis.process?.getBuiltinModule?.("zlib")?.zstdDecompressSync?.(packed);
  return (unpacked ?? decompress(packed)) as Uint8Array<ArrayBuffer>;
}

function bytesOf(binary: string): Uint8Array {
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}
