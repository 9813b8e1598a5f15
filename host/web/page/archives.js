// Opening .gz and .zip files with the browser's own decompressor, within the command line's limits.

/** @typedef {{name: string, data: Uint8Array<ArrayBuffer>}} LoadedFile */

const MEGABYTE = 1 << 20;
const LARGEST_FILE_MEGABYTES = 320, LARGEST_UNPACKED_MEGABYTES = 128, MOST_MEMBERS = 10000, DEEPEST_NESTING = 4;

// The signatures, sizes and field offsets of a zip's records.
const ZIP_END = { signature: 0x06054B50, size: 22, count: 10, directory: 16, longestComment: 0xFFFF };
const ZIP_ENTRY = { signature: 0x02014B50, size: 46, flags: 8, method: 10, crc: 16, packed: 20, lengths: 28, at: 42 };
const ZIP_LOCAL = { signature: 0x04034B50, size: 30, lengths: 26 };
const ZIP_STORED = 0, ZIP_DEFLATED = 8, ZIP_ENCRYPTED = 1;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, crc) => {
    for (let bit = 0; bit < 8; bit++)
        crc = crc >>> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
    return crc;
});

/** @param {Uint8Array} data */
function crc32(data) {
    return ~data.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 0xFF] ^ crc >>> 8, -1);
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
 * @param {LoadedFile} file
 * @param {CompressionFormat} format
 */
export async function inflate({ name, data }, format, allowance = new Allowance()) {
    const SLICE = 16384; // bounds what a decompressor can make before it is next counted
    let at = 0;
    const source = new ReadableStream({
        pull: stream => at < data.length ? stream.enqueue(data.subarray(at, at += SLICE)) : stream.close(),
    });
    const reader = source.pipeThrough(new DecompressionStream(format)).getReader();
    const parts = [];
    for (;;) {
        const { value } = await reader.read().catch(() => {
            throw new Error(`${name}: the packed data is truncated or damaged`);
        });
        if (!value)
            return new Uint8Array(await new Blob(parts).arrayBuffer());
        allowance.spend(name, value.length);
        parts.push(value);
    }
}

/**
 * Throws a RangeError if the archive is damaged.
 * @param {LoadedFile['data']} data
 */
function zipDirectory(data) {
    const view = new DataView(data.buffer, data.byteOffset, data.length);
    const word = (/** @type {number} */ at) => view.getUint16(at, true);
    const long = (/** @type {number} */ at) => view.getUint32(at, true);
    let end = data.length - ZIP_END.size;
    while (long(end) !== ZIP_END.signature && end > data.length - ZIP_END.size - ZIP_END.longestComment)
        end--;
    let next = long(end + ZIP_END.directory);
    if (long(end) !== ZIP_END.signature)
        throw new RangeError();
    return Array.from({ length: word(end + ZIP_END.count) }, () => {
        const entry = next, local = long(entry + ZIP_ENTRY.at), lengths = entry + ZIP_ENTRY.lengths;
        if (long(entry) !== ZIP_ENTRY.signature || long(local) !== ZIP_LOCAL.signature)
            throw new RangeError();
        const start = local + ZIP_LOCAL.size + word(local + ZIP_LOCAL.lengths) + word(local + ZIP_LOCAL.lengths + 2);
        const name = entry + ZIP_ENTRY.size;
        next = name + word(lengths) + word(lengths + 2) + word(lengths + 4);
        return {
            name: new TextDecoder().decode(data.subarray(name, name + word(lengths))),
            data: data.subarray(start, start + long(entry + ZIP_ENTRY.packed)),
            method: word(entry + ZIP_ENTRY.flags) & ZIP_ENCRYPTED ? NaN : word(entry + ZIP_ENTRY.method),
            crc: long(entry + ZIP_ENTRY.crc) | 0,
        };
    });
}

/** @type {(file: LoadedFile, allowance: Allowance) => Promise<LoadedFile[]>} */
async function openZip(file, allowance) {
    const CLUTTER = /^__MACOSX\/|\/$|(^|\/)\.[^/]*$/;
    let entries;
    try {
        entries = zipDirectory(file.data).filter(entry => !CLUTTER.test(entry.name));
    } catch {
        throw new Error(`${file.name}: the zip archive is truncated or damaged`);
    }
    allowance.spend(file.name, 0, entries.length);
    const members = [];
    for (const { name, data: packed, method, crc } of entries) {
        if (method !== ZIP_STORED && method !== ZIP_DEFLATED)
            throw new Error(`${file.name}: ${name} is encrypted, or packed in a way that browsers cannot unpack`);
        allowance.spend(file.name, method === ZIP_STORED ? packed.length : 0);
        const data = method === ZIP_STORED ? packed :
            await inflate({ name: file.name, data: packed }, 'deflate-raw', allowance);
        if (crc32(data) !== crc)
            throw new Error(`${file.name}: ${name} is damaged`);
        members.push({ name, data });
    }
    return members;
}

/** @type {(file: LoadedFile, allowance: Allowance) => Promise<LoadedFile[]>} */
async function openLayer(file, allowance) {
    if (isGzip(file))
        return [{ name: file.name.replace(/\.gz$/i, ''), data: await inflate(file, 'gzip', allowance) }];
    return isZip(file) ? openZip(file, allowance) : [file];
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
