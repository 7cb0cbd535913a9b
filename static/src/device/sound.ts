// A two-tone ring, made on the spot so that it needs no file.

const TONES_HZ = [880, 660, 880, 660];
const TONE_SECONDS = 0.22;
const SETTLE_MS = 1000;

const safari = navigator as { audioSession?: { type: string }; standalone?: boolean };
let context: AudioContext | undefined;
let hasSettled = false;

/** A browser keeps a page silent until it has been touched. `changed` is called when that changes. */
export function readySound(changed: () => unknown = () => dispatchEvent(new Event("redraw"))): void {
  if (typeof AudioContext === "undefined") return;
  // An iPhone's silent switch mutes every kind of sound but this.
  if (safari.audioSession) safari.audioSession.type = "playback";
  if (!context) {
    context = new AudioContext();
    // A call or a locked screen interrupts the sound, and it does not come back by itself.
    document.addEventListener("visibilitychange", () => document.hidden || context?.resume().catch(() => undefined));
    setTimeout(() => {
      hasSettled = true;
      if (!canRing()) changed();
    }, SETTLE_MS);
  }
  context.onstatechange = changed;
  context.resume().catch(() => undefined);
}

export const canRing = (): boolean => context?.state === "running";
/** Sound takes a moment to start, so until then its silence means nothing. */
export const isSoundBlocked = (): boolean => hasSettled && !canRing();
/** Only an iPhone or iPad has `standalone` and a touch screen. */
export const obeysSilentSwitch = (): boolean => "standalone" in safari && navigator.maxTouchPoints > 0 && !safari.audioSession;

export function ring(): void {
  if (navigator.userActivation?.hasBeenActive !== false) navigator.vibrate?.([400, 200, 400]);
  if (!context || !canRing()) return;
  const tone = context.createOscillator();
  const start = context.currentTime;
  tone.type = "triangle";
  TONES_HZ.forEach((hertz, index) => tone.frequency.setValueAtTime(hertz, start + index * TONE_SECONDS));
  tone.connect(context.destination);
  tone.start();
  tone.stop(start + TONES_HZ.length * TONE_SECONDS);
}
