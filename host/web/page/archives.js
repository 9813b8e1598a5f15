// Opening .gz and .zip files with the browser's own decompressor, within the command line's limits.
import { zipEntries, ZIP_DEFLATED, ZIP_STORED } from './zip_directory.js';

/** @typedef {{name: string, data: Uint8Array<ArrayBuffer>}} LoadedFile */

const MEGABYTE = 1 << 20;
const LARGEST_FILE_MEGABYTES = 320, LARGEST_UNPACKED_MEGABYTES = 128, MOST_MEMBERS = 10000, DEEPEST_NESTING = 4;

const GZIP_HEADER = Uint8Array.of(0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0);

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, crc) => {
    for (let bit = 0; bit < 8; bit++)
        crc = crc >>> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
    return crc;
});

/** @param {Uint8Array} data */
function crc32(data) {
    let crc = -1;
    for (let at = 0; at < data.length; at++)
        crc = CRC_TABLE[(crc ^ data[at]) & 0xFF] ^ crc >>> 8;
    return ~crc >>> 0;
}

/** @type {(data: Uint8Array, signature: string) => boolean} */
export function startsWith(data, signature) {
    return [...signature].every((character, index) => data[index] === character.charCodeAt(0));
}

const isGzip = (/** @type {LoadedFile} */ file) => startsWith(file.data, '\x1F\x8B\x08');
const isZip = (/** @type {LoadedFile} */ file) => startsWith(file.data, 'PK\x03\x04') ||
    startsWith(file.data, 'PK\x05\x06');

/** What one file may still unpack to. */
class Allowance {
    bytes = LARGEST_UNPACKED_MEGABYTES * MEGABYTE;
    members = MOST_MEMBERS;

    /** @type {(name: string, bytes: number, members?: number) => void} */
    spend(name, bytes, members = 0) {
        if ((this.bytes -= bytes) < 0)
            throw new Error(`${name}: it unpacks to more than the limit of ${LARGEST_UNPACKED_MEGABYTES} MB`);
        if ((this.members -= members) < 0)
            throw new Error(`${name}: it holds more than the limit of ${MOST_MEMBERS} files`);
    }
}

/**
 * In slices, which bound what a decompressor can make before it is next counted.
 * @param {Uint8Array[]} pieces
 */
function streamOf(pieces) {
    const SLICE = 4096;
    let at = 0;
    return new ReadableStream({ pull(stream) {
        for (; pieces.length && at >= pieces[0].length; at = 0)
            pieces.shift();
        return pieces.length ? stream.enqueue(pieces[0].subarray(at, at += SLICE)) : stream.close();
    } }, { highWaterMark: 0 });
}

/**
 * @param {Uint8Array[]} pieces  Of gzip data.
 * @param {string} damage  The message for that.
 * @param {(bytes: number) => void} count  Is told of each part that is made, and may throw.
 */
export async function gunzip(pieces, damage, count = () => {}) {
    const reader = streamOf(pieces).pipeThrough(new DecompressionStream('gzip')).getReader();
    const next = () => reader.read().catch(() => { throw new Error(damage); });
    const parts = [];
    try {
        for (let part = await next(); !part.done; part = await next()) {
            count(part.value.length);
            parts.push(part.value);
        }
    } finally {
        reader.cancel().catch(() => undefined);
    }
    const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
    parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
    return whole;
}

/**
 * A deflated member is dressed as a gzip file, whose checksum and size the decompressor then checks.
 * @param {string} archive  Its name.
 * @param {import('./zip_directory.js').ZipEntry} entry
 */
async function unpackMember(archive, { name, packed, size, method, crc }) {
    const damage = `${archive}: ${name} is damaged`;
    if (method === ZIP_STORED && (packed.length !== size || crc32(packed) !== crc))
        throw new Error(damage);
    if (method === ZIP_STORED)
        return packed;
    if (method !== ZIP_DEFLATED)
        throw new Error(`${archive}: ${name} is encrypted, or packed in a way that browsers cannot unpack`);
    const trailer = new DataView(new ArrayBuffer(8));
    [crc, size].forEach((value, index) => trailer.setUint32(4 * index, value, true));
    let left = size;
    return gunzip([GZIP_HEADER, packed, new Uint8Array(trailer.buffer)], damage, bytes => {
        if ((left -= bytes) < 0)
            throw new Error(damage);
    });
}

/** @type {(file: LoadedFile, allowance: Allowance) => Promise<LoadedFile[]>} */
async function openZip({ name, data }, allowance) {
    const CLUTTER = /^__MACOSX\/|\/$|(^|\/)\.[^/]*$/;
    const all = zipEntries(data, count => allowance.spend(name, 0, count));
    if (!all)
        throw new Error(`${name}: the zip archive is truncated or damaged`);
    const entries = all.filter(entry => !CLUTTER.test(entry.name));
    entries.forEach(entry => allowance.spend(name, entry.size));
    const members = [];
    for (const entry of entries)
        members.push({ name: entry.name, data: await unpackMember(name, entry) });
    return members;
}

/** @type {(file: LoadedFile, allowance: Allowance) => Promise<LoadedFile[]>} */
async function openLayer(file, allowance) {
    if (!isGzip(file))
        return isZip(file) ? openZip(file, allowance) : [file];
    const { name } = file;
    const data = await gunzip([file.data], `${name}: the gzip data is truncated or damaged`,
        bytes => allowance.spend(name, bytes));
    return [{ name: name.replace(/\.gz$/i, ''), data }];
}

/**
 * The file itself, or all that is in it if it is an archive.
 * @param {File} file
 */
export async function readFile(file) {
    if (file.size > LARGEST_FILE_MEGABYTES * MEGABYTE)
        throw new Error(`${file.name}: larger than the limit of ${LARGEST_FILE_MEGABYTES} MB`);
    const content = await file.arrayBuffer().catch(() => {
        throw new Error(`${file.name}: cannot read it; is it a folder?`);
    });
    const allowance = new Allowance();
    let files = [{ name: file.name, data: new Uint8Array(content) }];
    for (let depth = 0; files.some(each => isGzip(each) || isZip(each)); depth++) {
        if (depth === DEEPEST_NESTING)
            throw new Error(`${file.name}: archives are nested more than ${DEEPEST_NESTING} deep`);
        const inner = [];
        for (const each of files)
            inner.push(...await openLayer(each, allowance));
        files = inner;
    }
    if (!files.length)
        throw new Error(`${file.name}: it holds no files`);
    return files;
}
