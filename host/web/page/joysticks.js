// Gamepads, the touch pad and the arrow keys, as the machine's joysticks or as keys.
import { JOYSTICK } from '../jumpblock.js';
import { familyOf } from './keys.js';

// Keys for up, down, left, right and the two buttons.
/** @type {Record<string, string[]>} */
const KEY_SCHEMES = {
    cursor: ['UP', 'DOWN', 'LEFT', 'RIGHT', 'SPACE', 'ENTER'],
    qaop: ['Q', 'A', 'O', 'P', 'SPACE', 'M'],
};
const SPECTRUM_CURSOR_KEYS = ['7', '6', '5', '8', '0', 'ENTER'];

// Buttons of the standard gamepad layout.
const PAD_SWITCHES = [[0, JOYSTICK.fire], [1, JOYSTICK.fire2], [3, JOYSTICK.up],
    [12, JOYSTICK.up], [13, JOYSTICK.down], [14, JOYSTICK.left], [15, JOYSTICK.right]];
const PAD_KEYS = /** @type {const} */ ([[2, 'SPACE'], [8, 'ESC'], [9, 'ENTER']]);

/** The switches for a stick at x and y, which go from -1 to 1. */
export function switchesAt(x = 0, y = 0) {
    const DEAD_ZONE = 0.35, DIAGONAL = 0.42;
    const least = Math.max(Math.hypot(x, y), DEAD_ZONE / DIAGONAL) * DIAGONAL;
    return (y < -least ? JOYSTICK.up : y > least ? JOYSTICK.down : 0) |
        (x < -least ? JOYSTICK.left : x > least ? JOYSTICK.right : 0);
}

/** @param {Gamepad | undefined} pad */
function switchesOf(pad) {
    return PAD_SWITCHES.reduce((all, [button, bit]) => pad?.buttons[button]?.pressed ? all | bit : all,
        switchesAt(pad?.axes[0], pad?.axes[1]));
}

function connectedPads() {
    try {
        return [...navigator.getGamepads()].filter(pad => pad !== null);
    } catch {
        return []; // an insecure page, or a frame that is not allowed them
    }
}

export class Joysticks {
    #keys;
    /** @type {Map<string, number>} */
    #held = new Map();
    /** @type {Set<string>} */
    #keysDown = new Set();
    #tapped = 0;

    /** @param {import('./keys.js').Keys} keys */
    constructor(keys) {
        this.#keys = keys;
    }

    /**
     * @param {string} source  Any name for what holds them.
     * @param {number} switches  Of the first joystick; 0 to let go.
     */
    hold(source, switches) {
        this.#held.set(source, switches);
        this.#tapped |= switches;
    }

    releaseAll() {
        this.#held.clear();
    }

    /** @param {string} scheme  'port', 'second', or one of KEY_SCHEMES. */
    poll(scheme) {
        const { machine } = this.#keys, family = familyOf(machine), pads = connectedPads();
        const first = [...this.#held.values()].reduce((all, each) => all | each, switchesOf(pads[0]) | this.#tapped);
        const second = switchesOf(pads[1]);
        this.#tapped = 0;

        const names = scheme === 'cursor' && family === 'zx' ? SPECTRUM_CURSOR_KEYS :
            KEY_SCHEMES[scheme] ?? (family === 'pcw' ? KEY_SCHEMES.cursor : undefined);
        const ports = names ? [0, second, 0] : scheme === 'port' ? [first, second, 0] :
            family === 'zx' ? [0, first, second] : [second, first, 0];
        ports.forEach((switches, port) => machine.joystick(port, switches));
        this.#holdKeys(new Set([
            ...(names ?? []).filter((_, bit) => first >> bit & 1),
            ...PAD_KEYS.filter(([button]) => pads.some(pad => pad.buttons[button]?.pressed)).map(([, name]) => name),
        ]));
    }

    /** @param {Set<string>} names */
    #holdKeys(names) {
        for (const name of this.#keysDown)
            if (!names.has(name))
                this.#keys.release(`joystick ${name}`);
        for (const name of names)
            if (!this.#keysDown.has(name))
                this.#keys.press(`joystick ${name}`, { keys: this.#keys.machine.keysNamed(name) });
        this.#keysDown = names;
    }
}
