// The QR encoder as a file of its own, because no first screen needs it. qr-loader.ts fetches it.
import { qrCanvas } from "./qr";

Object.assign(self, { qrCanvas });
