// Times as text. This needs no pack, so the server's pages can use it too.
const IST_OFFSET_SECONDS = 5.5 * 3600;

// Indian Standard Time, whatever the phone's zone.
const inIndia = (seconds: number): string => new Date((seconds + IST_OFFSET_SECONDS) * 1000).toISOString();

export function timeText(seconds: number): string {
  return inIndia(seconds).slice(11, 16);
}

export function momentText(seconds: number): string {
  return `${inIndia(seconds).slice(0, 10).split("-").reverse().join("-")} ${timeText(seconds)}`;
}
