import { encode } from "uqr";

/**
 * A canvas, because a browser that darkens the page recolours shapes and pictures but leaves this alone.
 * A screen is not folded or stamped, so level M leaves the modules larger.
 */
export function qrCanvas(text: string, modulePixels = 8): HTMLCanvasElement {
  const rows = encode(text, { ecc: "M", border: 4 }).data;
  const side = rows.length * modulePixels;
  const canvas = Object.assign(document.createElement("canvas"), { width: side, height: side, className: "qr" });
  const context = canvas.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
  const pixels = context.createImageData(side, side);
  const colours = new Uint32Array(pixels.data.buffer).fill(0xffffffff);
  const [black = 0] = new Uint32Array(Uint8Array.of(0, 0, 0, 255).buffer);
  for (let y = 0; y < side; y++) {
    rows[Math.floor(y / modulePixels)]?.forEach((dark, x) => dark && colours.fill(black, y * side + x * modulePixels, y * side + (x + 1) * modulePixels));
  }
  context.putImageData(pixels, 0, 0);
  return canvas;
}
