// Sound, as buffers scheduled end to end. Unlike a worklet, they work from file:// and over plain HTTP too.

export const SAMPLE_RATE = 48000;

// Seconds of sound in hand: the aim, and the most before some is dropped.
const LEAD = 0.08, LONGEST_LEAD = 0.3;
const MOST_CORRECTION = 0.01, CORRECTION_PER_SECOND = 0.25;

export class Speaker {
    /** @type {AudioContext | undefined} */
    #context;
    #nextSample = 0;
    #wanted = true;

    /** Browsers allow sound only once the user has touched the page, so this is called at every touch. */
    wake() {
        if (!this.#wanted)
            return;
        this.#context ??= new AudioContext({ sampleRate: SAMPLE_RATE });
        if (this.#context.state !== 'running')
            this.#context.resume();
    }

    /** @param {boolean} wanted */
    enable(wanted) {
        this.#wanted = wanted;
        if (this.#context)
            this.#context[wanted ? 'resume' : 'suspend']();
    }

    get #lead() {
        return this.#nextSample / SAMPLE_RATE - (this.#context?.currentTime ?? 0);
    }

    /** How fast the machine should run for the sound card's clock to neither gain nor lose: very nearly 1. */
    get pace() {
        const correction = this.#context?.state === 'running' ? (LEAD - this.#lead) * CORRECTION_PER_SECOND : 0;
        return 1 + Math.max(-MOST_CORRECTION, Math.min(MOST_CORRECTION, correction));
    }

    /** @param {Int16Array} samples  Left-right pairs. */
    play(samples) {
        const context = this.#context, length = samples.length / 2;
        if (context?.state !== 'running' || !length || this.#lead > LONGEST_LEAD)
            return;
        if (this.#lead <= 0)
            this.#nextSample = Math.round((context.currentTime + LEAD) * SAMPLE_RATE);
        const buffer = context.createBuffer(2, length, SAMPLE_RATE);
        const left = buffer.getChannelData(0), right = buffer.getChannelData(1);
        for (let i = 0; i < length; i++) {
            left[i] = samples[2 * i] / 0x8000;
            right[i] = samples[2 * i + 1] / 0x8000;
        }
        const source = new AudioBufferSourceNode(context, { buffer });
        source.connect(context.destination);
        source.start(this.#nextSample / SAMPLE_RATE);
        this.#nextSample += length;
    }
}
