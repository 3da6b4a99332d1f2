// Usage: node check.mjs MODULE HOST_FINGERPRINT
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const [module, hostFingerprint] = process.argv.slice(2);
const { exports } = (await WebAssembly.instantiate(readFileSync(module))).instance;

assert.equal(exports.fingerprint() >>> 0, Number(hostFingerprint));
assert.equal(exports.distance(2.5), 7.5);
assert.equal(exports.delivered(2150), 2150);
console.log("WebAssembly: the host's fingerprint, the right distance and the right reading");
