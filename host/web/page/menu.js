// The menu: the machine, its media, states, text and how it is controlled.
import { SLOTS } from '../jumpblock.js';
import { byId, download, make, makeButton, remember } from './dom.js';
import { attempt, showProblem } from './notices.js';
import { stemOf } from './session.js';

/** @typedef {import('./session.js').Session} Session */
/** @typedef {import('./starter.js').Starter} Starter */

/**
 * Opens the browser's file chooser.
 * @param {(files: File[]) => Promise<void>} use
 */
export function pickFiles(use) {
    const picker = byId('picker', HTMLInputElement);
    picker.value = '';
    picker.onchange = () => picker.files?.length && use([...picker.files]).catch(showProblem);
    picker.click();
}

/** @param {string} slot */
function slotLabel(slot) {
    return slot === 'tape' ? 'Tape' : slot.length === 1 ? `Drive ${slot.toUpperCase()}` : `Microdrive ${slot.at(-1)}`;
}

/** @type {(session: Session, starter: Starter, slot: import('../jumpblock.js').Slot) => HTMLElement} */
function mediaRow(session, starter, slot) {
    const medium = session.media.get(slot);
    const insert = () => pickFiles(async files => {
        byId('menu', HTMLDialogElement).close();
        const file = await starter.choose(files);
        if (file)
            session.insert(slot, file);
    });
    const save = () => attempt(() => {
        byId('menu', HTMLDialogElement).close();
        const { name, data } = session.fileIn(slot);
        download(name, data);
    });
    const eject = () => {
        session.eject(slot);
        showMedia(session, starter);
    };
    return make('div', { className: 'row', role: 'group', ariaLabel: slotLabel(slot) },
        make('p', {}, make('b', {}, slotLabel(slot)), ` ${medium ? medium.name : 'is empty'}`),
        makeButton('Insert…', insert), ...(medium ? [makeButton('Download', save), makeButton('Eject', eject)] : []));
}

/** @type {(session: Session, starter: Starter) => void} */
function showMedia(session, starter) {
    // One empty Microdrive is enough to offer.
    const slots = SLOTS.filter((slot, index) => session.machine.mediaStatus(slot).fitted &&
        (index <= SLOTS.indexOf('microdrive1') || session.media.has(slot) || session.media.has(SLOTS[index - 1])));
    byId('media', HTMLElement).replaceChildren(...slots.map(slot => mediaRow(session, starter, slot)));
}

/** @type {(player: import('./player.js').Player, starter: Starter) => void} */
export function connectMenu(player, starter) {
    const menu = byId('menu', HTMLDialogElement), model = byId('model', HTMLSelectElement);
    const text = byId('text', HTMLTextAreaElement);
    /** @type {(id: string, action: (session: Session) => unknown) => void} */
    const onClick = (id, action) => { byId(id, HTMLElement).onclick = () => player.session && action(player.session); };

    remember(byId('mode', HTMLSelectElement));
    remember(byId('scheme', HTMLSelectElement));
    onClick('show-menu', session => {
        showMedia(session, starter);
        model.value = session.machine.model;
        byId('screen-text', HTMLElement).textContent = session.machine.screenText().trimEnd();
        menu.showModal();
    });
    onClick('switch-on', () => {
        menu.close();
        starter.startBare(/** @type {import('../jumpblock.js').Model} */ (model.value)).catch(showProblem);
    });
    onClick('reset', ({ machine }) => {
        menu.close();
        machine.reset();
        player.resume();
    });
    onClick('save-state', ({ machine, title }) =>
        download(`${stemOf(title) || machine.model}.state`, machine.saveState()));
    onClick('send-text', ({ machine }) => {
        menu.close();
        machine.paste(text.value);
        text.value = '';
    });
}
