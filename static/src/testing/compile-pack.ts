// Runs once before the unit tests, so that they walk the same pack as a phone.
import { execFileSync } from "node:child_process";
import type { TestProject } from "vitest/node";

const PRINT_PACK = "import json; from crewapp.web.field_pack import rules_pack; print(json.dumps(rules_pack()))";

declare module "vitest" {
  interface ProvidedContext {
    pack: string;
  }
}

export default function compilePack(project: TestProject): void {
  project.provide(
    "pack",
    execFileSync(".venv/bin/python", ["-c", PRINT_PACK], { cwd: "..", maxBuffer: 1e8 }).toString(),
  );
}
