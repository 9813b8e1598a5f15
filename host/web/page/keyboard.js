// The host's keyboard: by character for typing, by position for games, or with the arrows as a joystick.
import { JOYSTICK } from '../jumpblock.js';

/** @type {Record<string, number | undefined>} */
const JOYSTICK_KEYS = {
    ArrowUp: JOYSTICK.up, ArrowDown: JOYSTICK.down, ArrowLeft: JOYSTICK.left, ArrowRight: JOYSTICK.right,
    KeyZ: JOYSTICK.fire, KeyX: JOYSTICK.fire2,
};

const MODIFIERS = ['Shift', 'Control', 'Alt'];

/**
 * A modifier goes by what it does, since people swap them about.
 * @param {KeyboardEvent} event
 */
function placeOf({ code, key }) {
    return MODIFIERS.includes(key) ? `${key}Left` : code;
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
    const named = machine.keysAt(placeOf(event));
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
