// The directory of a .zip file, in the plain and the 64-bit form.

/**
 * @typedef {object} ZipEntry
 * @property {string} name
 * @property {Uint8Array<ArrayBuffer>} packed
 * @property {number} size  Unpacked, as the directory claims.
 * @property {number} method  NaN if it is encrypted.
 * @property {number} crc
 */

export const ZIP_STORED = 0, ZIP_DEFLATED = 8;

// The signatures, sizes and field offsets of the records.
const ZIP_END = { signature: 0x06054B50, size: 22, count: 10, directory: 16, longestComment: 0xFFFF };
const ZIP_LOCATOR = { signature: 0x07064B50, size: 20, wideEnd: 8 };
const ZIP_WIDE_END = { signature: 0x06064B50, count: 32, directory: 48 };
const ZIP_ENTRY = {
    signature: 0x02014B50, size: 46, flags: 8, method: 10, crc: 16, packed: 20, unpacked: 24, lengths: 28, at: 42,
};
const ZIP_LOCAL = { signature: 0x04034B50, size: 30, lengths: 26 };
const ZIP_ENCRYPTED = 1, ZIP_WIDE_FIELDS = 1, ZIP_SEE_WIDE_FIELD = 0xFFFFFFFF;

/** Whatever is missing or out of place throws a RangeError. */
class ZipRecords {
    #data;
    #view;

    /** @param {Uint8Array<ArrayBuffer>} data */
    constructor(data) {
        this.#data = data;
        this.#view = new DataView(data.buffer, data.byteOffset, data.length);
    }

    #word = (/** @type {number} */ at) => this.#view.getUint16(at, true);
    #long = (/** @type {number} */ at) => this.#view.getUint32(at, true);
    #wide = (/** @type {number} */ at) => Number(this.#view.getBigUint64(at, true));

    /** @type {(at: number, record: {signature: number}) => number} */
    #expect(at, { signature }) {
        if (this.#long(at) !== signature)
            throw new RangeError();
        return at;
    }

    /** @type {(at: number, length: number) => Uint8Array<ArrayBuffer>} */
    #bytes(at, length) {
        if (at + length > this.#data.length)
            throw new RangeError();
        return this.#data.subarray(at, at + length);
    }

    /** Where the directory is, and how many entries it has. */
    directory() {
        let end = this.#data.length - ZIP_END.size;
        const earliest = end - ZIP_END.longestComment;
        while (end > earliest && this.#long(end) !== ZIP_END.signature)
            end--;
        const locator = this.#expect(end, ZIP_END) - ZIP_LOCATOR.size;
        if (locator < 0 || this.#long(locator) !== ZIP_LOCATOR.signature)
            return { at: this.#long(end + ZIP_END.directory), count: this.#word(end + ZIP_END.count) };
        end = this.#expect(this.#wide(locator + ZIP_LOCATOR.wideEnd), ZIP_WIDE_END);
        return { at: this.#wide(end + ZIP_WIDE_END.directory), count: this.#wide(end + ZIP_WIDE_END.count) };
    }

    /** @type {(extras: number, end: number) => number} */
    #wideFields(extras, end) {
        while (extras < end && this.#word(extras) !== ZIP_WIDE_FIELDS)
            extras += 4 + this.#word(extras + 2);
        return extras + 4;
    }

    /** @param {number} at  Gives the entry there, and where the next is. */
    entry(at) {
        const lengths = this.#expect(at, ZIP_ENTRY) + ZIP_ENTRY.lengths, name = at + ZIP_ENTRY.size;
        const extras = name + this.#word(lengths), comment = extras + this.#word(lengths + 2);
        let wide = this.#wideFields(extras, comment) - 8;
        const [size, packedSize, local] = [ZIP_ENTRY.unpacked, ZIP_ENTRY.packed, ZIP_ENTRY.at]
            .map(field => this.#long(at + field))
            .map(value => value === ZIP_SEE_WIDE_FIELD ? this.#wide(wide += 8) : value);
        const localLengths = this.#expect(local, ZIP_LOCAL) + ZIP_LOCAL.lengths;
        const start = local + ZIP_LOCAL.size + this.#word(localLengths) + this.#word(localLengths + 2);
        /** @type {ZipEntry} */
        const entry = {
            name: new TextDecoder().decode(this.#bytes(name, extras - name)),
            packed: this.#bytes(start, packedSize),
            size,
            method: this.#word(at + ZIP_ENTRY.flags) & ZIP_ENCRYPTED ? NaN : this.#word(at + ZIP_ENTRY.method),
            crc: this.#long(at + ZIP_ENTRY.crc),
        };
        return { entry, next: comment + this.#word(lengths + 4) };
    }
}

/**
 * Gives nothing if the archive is damaged. So it is if its members overlap, which could take for ever to unpack.
 * @param {Uint8Array<ArrayBuffer>} data
 * @param {(count: number) => void} allow  Is told how many there are before any is read, and may throw.
 */
export function zipEntries(data, allow) {
    const records = new ZipRecords(data);
    /** @type {ZipEntry[]} */
    const entries = [];
    try {
        const { at: first, count } = records.directory();
        allow(count);
        for (let at = first; entries.length < count;) {
            const { entry, next } = records.entry(at);
            entries.push(entry);
            at = next;
        }
    } catch (error) {
        if (error instanceof RangeError)
            return undefined;
        throw error;
    }
    return entries.reduce((sum, entry) => sum + entry.packed.length, 0) <= data.length ? entries : undefined;
}
