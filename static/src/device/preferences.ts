// Language and theme. The server reads the cookie; local storage outlives it on browsers that expire cookies early.

const COOKIE_SECONDS = 400 * 24 * 3600;
const chosen = new Map<string, string>();

export function cookie(name: string): string | undefined {
  return new RegExp(`(?:^|; )${name}=([^;]*)`).exec(document.cookie)?.[1];
}

export function setCookie(name: string, value: string): void {
  const secure = location.protocol === "https:" ? "; Secure" : "";
  document.cookie = `${name}=${value}; Path=/; Max-Age=${COOKIE_SECONDS}; SameSite=Lax${secure}`;
}

function preference(name: string, usual: () => string): string {
  if (!chosen.has(name)) {
    try {
      chosen.set(name, cookie(name) ?? localStorage.getItem(name) ?? usual());
    } catch {
      chosen.set(name, usual());
    }
  }
  return chosen.get(name) as string;
}

function choose(name: string, value: string): void {
  chosen.set(name, value);
  try {
    setCookie(name, value);
    localStorage.setItem(name, value);
  } catch {
    // Storage is refused, so the choice lasts only while the page is open.
  }
}

export const language = (): string => preference("language", () => (navigator.language.startsWith("hi") ? "hi" : "en"));

export function theme(): string {
  return preference("theme", () => (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light"));
}

export function switchLanguage(from: string): void {
  choose("language", from === "hi" ? "en" : "hi");
}

export function switchTheme(): void {
  choose("theme", theme() === "dark" ? "light" : "dark");
  document.documentElement.dataset.theme = theme();
}
