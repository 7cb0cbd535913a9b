// Above each QR, and each button that opens one, a button for each person to whom it could be shown.
import { render } from "lit-html";
import { cookie } from "../device/preferences";
import { get, type Offer, offerButton } from "./server";

const RETRY_MS = 2000;

const offered = new Map<HTMLElement, { holder: HTMLElement; about: string }>();

async function fill(holder: HTMLElement, code: string): Promise<void> {
  const answer = await get<{ offers: Offer[] }>(`recipients?${new URLSearchParams({ code })}`);
  const buttons = answer?.offers.map((offer) => offerButton({ ...offer, code }));
  if (buttons) render(buttons, holder);
  else setTimeout(() => holder.isConnected && fill(holder, code), RETRY_MS);
}

/** To be called whenever the page has changed. */
export function offerHandOvers(): void {
  const aboutOf = (qr: HTMLElement): string => [qr.dataset.code, document.documentElement.lang].join();
  for (const [qr, { holder, about }] of offered) {
    if (qr.isConnected && holder.isConnected && about === aboutOf(qr)) continue;
    holder.remove();
    offered.delete(qr);
  }
  if (!cookie("demo_phone")) return;
  for (const qr of document.querySelectorAll<HTMLElement>("[data-code]")) {
    if (offered.has(qr)) continue;
    const holder = Object.assign(document.createElement("div"), { className: "demo-offers demo-handing" });
    offered.set(qr, { holder, about: aboutOf(qr) });
    // Nothing inside a picture is read out, and what is below a QR is often off the screen.
    (qr.closest("[role=img]") ?? qr).before(holder);
    void fill(holder, qr.dataset.code ?? "");
  }
}
