// The host's keyboard: by character for typing, by position for games, or with the arrows as a joystick.
import { JOYSTICK } from '../jumpblock.js';
import { familyOf } from './keys.js';

/** @typedef {Record<string, string | undefined>} KeyNames  The machine's names, by KeyboardEvent.code or key. */

/** @type {KeyNames} */
const COMMON_KEYS = {
    Enter: 'ENTER', NumpadEnter: 'ENTER', Space: 'SPACE', Escape: 'ESC', Backspace: 'DEL', Delete: 'CLR', Tab: 'TAB',
    ArrowUp: 'UP', ArrowDown: 'DOWN', ArrowLeft: 'LEFT', ArrowRight: 'RIGHT', CapsLock: 'CAPS LOCK', Pause: 'BREAK',
    Shift: 'SHIFT', Control: 'CTRL', Comma: ',', Period: '.', Slash: '/', Minus: '-',
};

/** @type {Record<string, KeyNames>} */
const FAMILY_KEYS = {
    cpc: {
        Alt: 'COPY', End: 'COPY', NumpadEnter: 'PAD ENTER', NumpadDecimal: 'F.', F10: 'F0', Equal: '^',
        BracketLeft: '@', BracketRight: '[', Semicolon: ':', Quote: ';', Backslash: ']', Backquote: '\\',
        IntlBackslash: '\\',
    },
    zx: { Alt: 'SYMBOL', Home: 'EDIT', End: 'EXTEND', Insert: 'GRAPHICS', Tab: 'EXTEND' },
    pcw: {
        Alt: 'EXTRA', End: 'STOP', Home: 'CAN', Insert: 'PASTE', PageUp: 'PLUS', PageDown: 'MINUS',
        NumpadEnter: 'PAD ENTER', Equal: '=', BracketLeft: '[', BracketRight: ']', Semicolon: ';', Quote: 'SECTION',
        Backslash: '#', Backquote: 'STOP', IntlBackslash: 'HALF',
    },
};

/** @type {Record<string, number | undefined>} */
const JOYSTICK_KEYS = {
    ArrowUp: JOYSTICK.up, ArrowDown: JOYSTICK.down, ArrowLeft: JOYSTICK.left, ArrowRight: JOYSTICK.right,
    KeyZ: JOYSTICK.fire, KeyX: JOYSTICK.fire2,
};

const MODIFIERS = ['Shift', 'Control', 'Alt'];

/** @type {(event: KeyboardEvent, family: string) => string} */
function nameByPosition({ code, key }, family) {
    const place = MODIFIERS.includes(key) ? key : code;
    return FAMILY_KEYS[family][place] ?? COMMON_KEYS[place] ??
        code.replace(/^Numpad(?=\d)/, family === 'cpc' ? 'F' : '').replace(/^(Key|Digit)/, '');
}

/** @type {(event: KeyboardEvent) => boolean} */
function belongsToBrowser(event) {
    const pastes = event.ctrlKey && !event.altKey && event.key.toLowerCase() === 'v' ||
        event.shiftKey && event.key === 'Insert';
    return pastes || event.metaKey || ['F11', 'F12', 'Dead', 'AltGraph'].includes(event.key) ||
        event.key === 'Tab' && event.shiftKey;
}

/** @type {(event: KeyboardEvent, keys: import('./keys.js').Keys) => void} */
function pressCharacter(event, keys) {
    const { machine } = keys;
    // Windows reports AltGr as Ctrl and Alt, and a Mac makes characters with Alt.
    const modified = event.ctrlKey !== event.altKey && !event.getModifierState('AltGraph');
    if (modified && (event.ctrlKey || /^[a-z0-9]$/i.test(event.key)))
        return keys.press(event.code, { keys: machine.keysNamed(event.key) });
    const chord = machine.keysForCharacter(event.key);
    if (chord.length)
        keys.press(event.code, { keys: chord, role: 'character' });
    else
        machine.paste(event.key); // it may take two strokes, as a Spectrum's brackets do
}

/**
 * @param {KeyboardEvent} event
 * @param {import('./session.js').Session} session
 * @param {string} mode  'typing', 'position' or 'joystick'.
 */
export function hostKeyDown(event, { machine, keys, joysticks }, mode) {
    if (belongsToBrowser(event) || event.key === 'Tab' && mode !== 'position')
        return;
    const switches = mode === 'joystick' && JOYSTICK_KEYS[event.code];
    const character = mode === 'typing' && [...event.key].length === 1;
    const named = machine.keysNamed(nameByPosition(event, familyOf(machine)));
    if (!switches && !character && !named.length)
        return;
    event.preventDefault();
    if (event.repeat)
        return;
    if (event.key === 'Escape')
        machine.cancelTyping();
    if (switches)
        joysticks.hold(event.code, switches);
    else if (character)
        pressCharacter(event, keys);
    else if (event.code !== 'CapsLock' || mode !== 'typing') // the host's own lock is in the characters already
        keys.press(event.code, { keys: named, role: MODIFIERS.includes(event.key) ? 'modifier' : undefined });
}

/**
 * @param {KeyboardEvent} event
 * @param {import('./session.js').Session} session
 */
export function hostKeyUp(event, { keys, joysticks }) {
    if (event.key === 'Meta') // a Mac reports no release of what was pressed with it
        keys.releaseAll();
    keys.release(event.code);
    joysticks.hold(event.code, 0);
}
