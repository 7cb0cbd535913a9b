// Fails if our scripts or styles use what one of package.json's oldest browsers lacks. Syntax is lowered by the build.
import { readdirSync, readFileSync } from "node:fs";
import doiuse from "doiuse";
import { transformSync } from "esbuild";
import { Linter } from "eslint";
import compat from "eslint-plugin-compat";
import postcss from "postcss";

const folder = process.argv[2] ?? "src";
const { browserslist: browsers } = JSON.parse(readFileSync("package.json", "utf8"));
// Each is looked for before it is used, and the app works without it.
const OPTIONAL = ["navigator.wakeLock", "navigator.userActivation", "navigator.vibrate", "Notification"];
// Reported as partly missing for values that we do not use, or harmless where missing.
const HARMLESS = ["css-display-contents", "css-clip-path", "css-masks", "css-touch-action", "extended-system-fonts"];

const rules = { plugins: { compat }, rules: { "compat/compat": "error" }, settings: { browsers, lintAllEsApis: true, ignoreConditionalChecks: true, polyfills: OPTIONAL } };
const faults = [];
for (const name of readdirSync(folder, { recursive: true })) {
  const source = () => readFileSync(`${folder}/${name}`, "utf8");
  if (name.endsWith(".ts") && !/^testing|\.(d|test)\.ts$/.test(name)) {
    for (const { message } of new Linter().verify(transformSync(source(), { loader: "ts" }).code, rules)) faults.push(`${name}: ${message}`);
  } else if (name.endsWith(".css") && !/print|paper|pocket-card/.test(name)) {
    const onFeatureUsage = ({ message }) => faults.push(`${name}: ${message}`);
    await postcss(doiuse({ browsers, ignore: HARMLESS, onFeatureUsage })).process(source(), { from: name });
  }
}
for (const fault of new Set(faults)) console.error(fault);
process.exitCode = faults.length ? 1 : 0;
