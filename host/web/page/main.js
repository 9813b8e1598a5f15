// Starts the page, and connects its controls.
import { Jumpblock } from '../jumpblock.js';
import { gunzip } from './archives.js';
import { byId } from './dom.js';
import { hostKeyDown, hostKeyUp } from './keyboard.js';
import { connectMenu, pickFiles } from './menu.js';
import { attempt, showNote, showProblem } from './notices.js';
import { Player } from './player.js';
import { Shelf } from './shelf.js';
import { Starter } from './starter.js';

const screenCanvas = byId('screen', HTMLCanvasElement);

/** @param {string} id  Of an element that holds gzip data in base 64. */
function unpackElement(id) {
    const text = atob(byId(id, HTMLElement).textContent ?? '');
    const data = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
    return gunzip([data], 'This page is truncated or damaged.');
}

/** @type {(id: string, change: (on: boolean) => void) => void} */
function connectSwitch(id, change) {
    const button = byId(id, HTMLElement);
    button.onclick = () => {
        const on = button.ariaPressed !== 'true';
        button.ariaPressed = `${on}`;
        change(on);
    };
}

/** @param {string} shown  'keyboard', 'pad' or ''. */
function showTouchControls(shown) {
    document.body.dataset.touch = shown;
    for (const id of ['keyboard', 'pad'])
        byId(`show-${id}`, HTMLElement).ariaPressed = `${id === shown}`;
}

/** @param {Player} player */
function connectToolbar(player) {
    connectSwitch('pause', on => player.setPaused(on));
    connectSwitch('mute', on => player.setMuted(on));
    connectSwitch('fast', on => player.setFast(on));
    for (const id of ['keyboard', 'pad'])
        connectSwitch(`show-${id}`, on => showTouchControls(on ? id : ''));
    byId('resume', HTMLElement).onclick = () => {
        player.resume();
        screenCanvas.focus();
    };
    byId('restart', HTMLElement).onclick = () => attempt(() => {
        player.session?.restart();
        player.resume();
    });
    const full = byId('full', HTMLElement);
    full.hidden = !document.fullscreenEnabled;
    full.onclick = () => document.fullscreenElement ? document.exitFullscreen() :
        document.documentElement.requestFullscreen().catch(showProblem);
}

/** @param {Player} player */
function connectHostKeyboard(player) {
    const mode = byId('mode', HTMLSelectElement);
    const isForMachine = (/** @type {Event} */ event) =>
        !(event.target instanceof Element && event.target.closest('button, select, dialog'));
    addEventListener('keydown', event => {
        if (player.session && isForMachine(event))
            hostKeyDown(event, player.session, mode.value);
    });
    addEventListener('keyup', event => player.session && hostKeyUp(event, player.session));
    addEventListener('blur', () => player.session?.releaseInputs());
    addEventListener('paste', event => {
        if (!isForMachine(event))
            return;
        player.session?.releaseInputs(); // the Ctrl of Ctrl+V
        player.session?.machine.paste(event.clipboardData?.getData('text/plain') ?? '');
    });
    // Someone who uses the mouse expects the keys to stay with the machine.
    addEventListener('click', event => {
        if (event.detail && event.target instanceof Element && !event.target.closest('select, label, dialog'))
            screenCanvas.focus({ preventScroll: true });
    });
    mode.addEventListener('change', () => mode.matches(':hover') && screenCanvas.focus());
    document.addEventListener('close', () => screenCanvas.focus(), true);
}

/** @param {Starter} starter */
function connectFiles(starter) {
    byId('open', HTMLElement).onclick = () => pickFiles(files => starter.startFiles(files));
    addEventListener('dragover', event => {
        event.preventDefault();
        document.body.classList.add('dropping');
    });
    addEventListener('dragleave', () => document.body.classList.remove('dropping'));
    addEventListener('drop', event => {
        event.preventDefault();
        document.body.classList.remove('dropping');
        if (event.dataTransfer?.files.length)
            starter.startFiles([...event.dataTransfer.files]).catch(showProblem);
    });
}

/** @param {Player} player */
function connectShelf(player) {
    const shelf = new Shelf({
        collect: () => player.session?.collect(),
        insert: medium => attempt(() => {
            player.session?.insertChanged(medium);
            showNote(`${medium.name} is in the machine.`);
        }),
    });
    addEventListener('beforeunload', event => {
        player.session?.collect();
        if (shelf.hasNewChanges)
            event.preventDefault();
    });
    return shelf;
}

async function main() {
    if (!('WebAssembly' in window && 'DecompressionStream' in window))
        throw new Error('This page needs a browser of 2023 or later, with WebAssembly switched on.');
    /** @type {import('./starter.js').Setup} */
    const setup = JSON.parse(byId('setup', HTMLElement).textContent ?? '');
    const player = new Player();
    const starter = new Starter(await Jumpblock.load(await unpackElement('core')), setup, player, connectShelf(player));
    await starter.startOwn(await unpackElement('state'));

    connectToolbar(player);
    connectHostKeyboard(player);
    connectFiles(starter);
    connectMenu(player, starter);
    for (const gesture of ['keydown', 'pointerup', 'click'])
        addEventListener(gesture, () => player.speaker.wake());
    if (matchMedia('(pointer: coarse)').matches)
        showTouchControls(setup.title && !/\.(bas|com)$/i.test(setup.title) ? 'pad' : 'keyboard');
    if (window === parent)
        screenCanvas.focus();
    document.body.ariaBusy = 'false';
}

main().catch(showProblem);
