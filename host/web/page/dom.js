// Small helpers for the page. Text only ever goes in as text.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function byId(id, type) {
    const found = document.getElementById(id);
    if (!(found instanceof type))
        throw new Error(`the page has no #${id}`);
    return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {NoInfer<Partial<HTMLElementTagNameMap[Tag]>>} properties
 * @param {(Node | string)[]} children
 */
export function make(tag, properties, ...children) {
    const element = document.createElement(tag);
    Object.assign(element, properties);
    element.append(...children);
    return element;
}

/**
 * @param {string} label
 * @param {() => unknown} action
 */
export function makeButton(label, action) {
    return make('button', { type: 'button', onclick: action }, label);
}

/**
 * @param {string} name
 * @param {BlobPart} content
 */
export function download(name, content) {
    const LIFETIME_MS = 60000;
    const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
    make('a', { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), LIFETIME_MS);
}

/**
 * Keeps a form control's value from one visit to the next, where the browser allows it.
 * @param {HTMLSelectElement} select
 */
export function remember(select) {
    const key = `jumpblock:${location.pathname}:${select.id}`;
    try {
        const stored = localStorage.getItem(key);
        if (stored && [...select.options].some(option => option.value === stored))
            select.value = stored;
        select.addEventListener('change', () => localStorage.setItem(key, select.value));
    } catch {
        // A sandboxed frame has no storage, and the choice then lasts for this visit.
    }
}
