// Telling the user things, and asking.
import { byId, make, makeButton } from './dom.js';

const NOTE_MS = 6000;
let noteTimer = 0;

/** @param {string} text  A remark, which goes away by itself. */
export function showNote(text) {
    const note = byId('note', HTMLElement);
    note.textContent = text;
    clearTimeout(noteTimer);
    noteTimer = setTimeout(() => { note.textContent = ''; }, NOTE_MS);
}

/** @param {unknown} error  It stays until it is dismissed, or clearProblem is called. */
export function showProblem(error) {
    const text = error instanceof Error ? error.message : String(error);
    const advice = text.replace(/with --org$/, 'to `jumpblock web` with --org');
    byId('problem', HTMLElement).replaceChildren(make('p', {}, advice), makeButton('Dismiss', clearProblem));
}

/** @param {() => unknown} action  What it throws is shown. */
export function attempt(action) {
    try {
        action();
    } catch (error) {
        showProblem(error);
    }
}

export function clearProblem() {
    byId('problem', HTMLElement).replaceChildren();
}

/**
 * Gives the value of the button that was pressed, or '' if the user cancels.
 * @param {string} question
 * @param {HTMLElement[]} controls
 * @returns {Promise<string>}
 */
function askWith(question, controls) {
    const cancel = make('button', { value: '', formNoValidate: true }, 'Cancel');
    const dialog = make('dialog', { className: 'question', ariaLabel: question },
        make('form', { method: 'dialog' }, make('p', {}, question), ...controls, cancel));
    document.body.append(dialog);
    dialog.showModal();
    return new Promise(resolve => dialog.addEventListener('close', () => {
        dialog.remove();
        resolve(dialog.returnValue);
    }));
}

/**
 * Gives the index of the answer, or -1.
 * @param {string} question
 * @param {string[]} answers
 */
export async function askChoice(question, answers) {
    const value = await askWith(question, answers.map((text, index) => make('button', { value: `${index}` }, text)));
    return value ? Number(value) : -1;
}

/**
 * Gives a command for the prompt, or ''.
 * @param {string} question
 * @param {string} suggestion
 */
export async function askCommand(question, suggestion) {
    const field = make('input', { value: suggestion, required: true, spellcheck: false, autocapitalize: 'off' });
    const label = make('label', {}, 'Command', field);
    const start = make('button', { value: 'start', className: 'primary' }, 'Start');
    return await askWith(question, [label, start]) && field.value;
}
