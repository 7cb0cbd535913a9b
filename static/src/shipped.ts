import type { Pack } from "./pack";

/** The pack of this release. It is part of the page, so that starting needs no further read. */
export const shipped: Pack = JSON.parse(document.getElementById("pack")?.textContent ?? "");
