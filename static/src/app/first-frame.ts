// Part of the page itself, so that the one button and the first question are up before anything else is read.
// The app takes over from there: crew.ts finds what was tapped in <main>'s dataset.
// The page carries its styles too, and only the button's are read before the first frame.
const main = document.querySelector("main") as HTMLElement;
const button = main.querySelector("button.stop") as HTMLButtonElement;

if (navigator.language.startsWith("hi")) {
  document.documentElement.lang = "hi";
  (button.firstElementChild as Element).textContent = button.dataset.hindi ?? "";
}
button.hidden = Boolean(location.hash);

function addStyles(): void {
  const later = document.getElementById("later-styles");
  if (!later) return;
  const style = Object.assign(document.createElement("style"), { textContent: later.textContent });
  document.querySelector("style")?.after(style);
  later.remove();
}

function askFirstQuestion(tap: MouseEvent): void {
  addStyles();
  const chosen = (name: string): string | undefined => new RegExp(`(?:^|; )${name}=(\\w+)`).exec(document.cookie)?.[1];
  const page = document.documentElement;
  page.lang = chosen("language") ?? page.lang;
  const template = main.querySelector(`template[lang=${page.lang === "hi" ? "hi" : "en"}]`) as HTMLTemplateElement;
  const question = main.appendChild(template.content.firstElementChild as HTMLElement);
  main.dataset.tapped = `${tap.clientX} ${tap.clientY}`;
  main.classList.add("with-actions");
  button.hidden = true;
  question.onclick = ({ target, timeStamp, clientX, clientY }) => {
    const answer = (target as Element).closest("button");
    // The second half of a double tap is no answer.
    if (!answer || timeStamp - tap.timeStamp < 600) return;
    for (const one of question.querySelectorAll("button")) one.setAttribute("aria-pressed", String(one === answer));
    Object.assign(main.dataset, { answered: answer.value, tapped: `${clientX} ${clientY}` });
  };
}

button.onclick = askFirstQuestion;

// Listened for here, because a new release may take over while the app is still loading.
let wasControlled = Boolean(navigator.serviceWorker?.controller);
navigator.serviceWorker?.addEventListener("controllerchange", () => {
  if (wasControlled) main.dataset.outdated = "yes";
  wasControlled = true;
});

/** The script is fetched, and the storage woken, while the rest of the page is still being read. */
function startApp(): void {
  addStyles();
  const add = (tag: string, properties: object): void =>
    document.head.append(Object.assign(document.createElement(tag), properties));
  const run = (): void => add("script", { src: CREW_URL });
  if (document.readyState !== "loading") run();
  else {
    add("link", { rel: "preload", as: "script", href: CREW_URL });
    document.addEventListener("DOMContentLoaded", run);
  }
  Promise.resolve()
    .then(() => indexedDB.databases())
    .catch(() => undefined);
}

// A hidden page paints nothing.
if (button.hidden || document.hidden) startApp();
else requestAnimationFrame(() => setTimeout(startApp));

export {};
