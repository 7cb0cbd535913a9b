// Fetches the QR encoder, which every phone keeps with the app.
import type { qrCanvas } from "./qr";

export type QrDrawer = typeof qrCanvas;

const RETRY_MS = 1000;

let loading: Promise<QrDrawer> | undefined;

/** Goes on trying until it has it. It is a classic script, because a browser never tries a failed `import()` again. */
export function qrDrawer(): Promise<QrDrawer> {
  loading ??= new Promise((resolve) => {
    const fetchIt = (): void => {
      const script = Object.assign(document.createElement("script"), { src: QR_SCRIPT_URL });
      script.onload = script.onerror = () => {
        const drawer = (self as { qrCanvas?: QrDrawer }).qrCanvas;
        script.remove();
        if (drawer) resolve(drawer);
        else setTimeout(fetchIt, RETRY_MS);
      };
      document.head.append(script);
    };
    fetchIt();
  });
  return loading;
}
