// The on-screen joystick, and holding any on-screen control.
import { JOYSTICK } from '../jumpblock.js';
import { byId } from './dom.js';
import { switchesAt } from './joysticks.js';

/**
 * Calls `down` and `up` for a finger or mouse on a control, and both for a click from a keyboard or screen reader.
 * @param {HTMLElement} control
 * @param {(event: MouseEvent) => void} down
 * @param {() => void} up
 */
export function whileHeld(control, down, up) {
    control.onpointerdown = event => {
        event.preventDefault();
        control.setPointerCapture(event.pointerId);
        control.classList.add('held');
        down(event);
    };
    control.onpointerup = control.onpointercancel = () => {
        if (control.classList.contains('held'))
            up();
        control.classList.remove('held');
    };
    control.onclick = event => {
        if (event.detail === 0) {
            down(event);
            up();
        }
    };
    control.oncontextmenu = event => event.preventDefault();
}

/** @param {import('./session.js').Session} session */
export function connectTouchPad({ machine, keys, joysticks }) {
    const stick = byId('stick', HTMLElement);
    const lean = (/** @type {number} */ switches) => {
        const { up, down, left, right } = JOYSTICK;
        joysticks.hold('stick', switches);
        stick.style.setProperty('--x', `${Math.sign(switches & right) - Math.sign(switches & left)}`);
        stick.style.setProperty('--y', `${Math.sign(switches & down) - Math.sign(switches & up)}`);
    };
    const follow = (/** @type {MouseEvent} */ event) => {
        const { x, y, width, height } = stick.getBoundingClientRect();
        if (stick.classList.contains('held'))
            lean(switchesAt(2 * (event.clientX - x) / width - 1, 2 * (event.clientY - y) / height - 1));
    };
    whileHeld(stick, follow, () => lean(0));
    stick.onpointermove = follow;

    for (const id of /** @type {const} */ (['fire', 'fire2']))
        whileHeld(byId(id, HTMLElement), () => joysticks.hold(id, JOYSTICK[id]), () => joysticks.hold(id, 0));
    for (const id of ['space', 'enter'])
        whileHeld(byId(id, HTMLElement), () => keys.press(id, { keys: machine.keysNamed(id) }), () => keys.release(id));
}
