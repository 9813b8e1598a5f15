// The web page's archive reader, with no browser. cli/test_web.py runs it in a folder of archives from other writers.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { deflateRawSync, gzipSync } from 'node:zlib';
import { readFile } from '../../host/web/page/archives.js';

const MEGABYTE = 1 << 20;
const GAME = readFileSync('game.dsk');
const ARCHIVES = ['python.zip', 'wide.zip', 'cmake.zip'].map(name => readFileSync(name));

const open = (data, size = data.length) =>
    readFile({ name: 'a', size, arrayBuffer: async () => Uint8Array.prototype.slice.call(data).buffer });
const contents = async data => (await open(data)).map(file => Buffer.from(file.data));
const refuses = (data, cause) => assert.rejects(open(data), { name: 'Error', message: cause });

function fields(...pairs) {
    return Buffer.concat(pairs.map(([size, value]) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer, 0, size)));
}

/** A zip whose directory lists its one member so many times. */
function zip(content, { times = 1, size = content.length, method = 8, flags = 0 } = {}) {
    const packed = method === 8 ? deflateRawSync(content) : content, name = Buffer.from('m');
    const shared = fields([2, 20], [2, flags], [2, method], [4, 0], [4, gzipSync(content).subarray(-8).readUInt32LE()],
        [4, packed.length], [4, size], [2, name.length], [2, 0]);
    const local = Buffer.concat([fields([4, 0x04034B50]), shared, name, packed]);
    const entry = Buffer.concat([fields([4, 0x02014B50], [2, 20]), shared, Buffer.alloc(14), name]);
    return Buffer.concat([local, ...Array(times).fill(entry),
        fields([4, 0x06054B50], [4, 0], [2, times], [2, times], [4, entry.length * times], [4, local.length], [2, 0])]);
}

test('archives of each kind give their file', async () => {
    for (const archive of [...ARCHIVES, zip(GAME, { method: 0 }), gzipSync(GAME), gzipSync(zip(zip(gzipSync(GAME))))])
        assert.deepEqual(await contents(archive), [GAME]);
    assert.deepEqual(await contents(zip(Buffer.alloc(0))), [Buffer.alloc(0)]);
});

test('the limits are those that the manual states', async () => {
    const manual = readFileSync(new URL('../../docs/running.md', import.meta.url), 'utf8')
        .replace(/(?<=\d),(?=\d)/g, '');
    const [, largest] = /Any file \| (\d+) MB/.exec(manual);
    const [, unpacked, files, layers] = /archive \| (\d+) MB, (\d+) files, (\d+) layers/.exec(manual).map(Number);
    const tooMuch = `a: it unpacks to more than the limit of ${unpacked} MB`;
    await assert.rejects(open(null, largest * MEGABYTE + 1), { message: `a: larger than the limit of ${largest} MB` });
    await refuses(zip(GAME, { size: unpacked * MEGABYTE + 1 }), tooMuch);
    await refuses(gzipSync(Buffer.alloc(unpacked * MEGABYTE + 1), { level: 1 }), tooMuch);
    await refuses(zip(GAME, { times: files + 1 }), `a: it holds more than the limit of ${files} files`);
    assert.equal((await open(zip(Buffer.from('x'), { times: files, method: 0 }))).length, files);
    const nested = depth => depth ? gzipSync(nested(depth - 1)) : GAME;
    assert.deepEqual(await contents(nested(layers)), [GAME]);
    await refuses(nested(layers + 1), `a: archives are nested more than ${layers} deep`);
});

test('what cannot be unpacked is told', async () => {
    await refuses(zip(Buffer.alloc(MEGABYTE), { size: 10 }), 'a: m is damaged');
    await refuses(zip(GAME, { times: 100, method: 0 }), 'a: the zip archive is truncated or damaged');
    await refuses(zip(GAME, { flags: 1 }), /encrypted/);
    await refuses(zip(GAME, { method: 14 }), /browsers cannot unpack/);
    await refuses(zip(GAME, { times: 0 }), 'a: it holds no files');
});

test('a mutated archive gives its file unchanged, or a message that names it', async () => {
    const seeds = [...ARCHIVES, zip(Buffer.from('fork'), { method: 0 }), gzipSync(GAME)];
    let state = 1, opened = 0, refused = 0;
    const below = limit => (state = Math.imul(state, 1664525) + 1013904223 >>> 0, Math.floor(state / 2 ** 32 * limit));
    for (let round = 0; round < 1000; round++) {
        let data = Buffer.from(seeds[round % seeds.length]);
        const at = 4 + below(data.length - 4);
        if (below(8))
            data.fill([0, 0xFF, below(256)][below(3)], at, Math.min(data.length, at + (1 << below(4))));
        else
            data = data.subarray(0, at);
        const outcome = await contents(data).catch(error => error);
        if (outcome instanceof Error) {
            assert.match(`${outcome}`, /^Error: a: /, `round ${round}`);
            refused++;
        } else {
            // A damaged name may let the resource fork through, and zeroed fields describe an empty file.
            assert.ok(outcome.every(file => file.equals(GAME) || ['', 'fork'].includes(`${file}`)), `round ${round}`);
            opened++;
        }
    }
    assert.ok(opened > 100 && refused > 100, `${opened} opened, ${refused} refused`);
});
