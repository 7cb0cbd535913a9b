// The little of a page that the phone's logic needs, so that its unit tests run under Node.
import "fake-indexeddb/auto";
import { inject } from "vitest";

const { hindi, ...pack } = JSON.parse(inject("pack"));
const scripts: Record<string, unknown> = { pack, hindi };
const events = new EventTarget();

Object.assign(globalThis, {
  document: {
    cookie: "",
    getElementById: (id: string) => ({ textContent: JSON.stringify(scripts[id]) }),
    createTreeWalker: () => ({}),
  },
  matchMedia: () => ({ matches: false }),
  requestAnimationFrame: (draw: () => void) => draw(),
  addEventListener: events.addEventListener.bind(events),
  dispatchEvent: events.dispatchEvent.bind(events),
  BroadcastChannel: undefined,
  HTMLElement: Object,
  customElements: { get: () => true },
});
Object.defineProperty(globalThis, "navigator", { value: { language: "en-IN" }, configurable: true });
