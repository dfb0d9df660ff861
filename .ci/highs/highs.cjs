#!/usr/bin/env node
// The HiGHS command line, as far as qmax and its tests use it, on top of the npm
// package `highs`: the same solver, compiled to WebAssembly.
"use strict";

const fs = require("node:fs");
const { parseArgs } = require("node:util");
const v8 = require("node:v8");
const loadHighs = require("highs");

// On the small models of tests, the optimising compiler costs three times the solve.
v8.setFlagsFromString("--no-wasm-tier-up --no-wasm-dynamic-tiering");

const optionFlags = ["time_limit", "random_seed", "presolve", "solver"];
const fileFlags = ["model_file", "options_file", "solution_file", "read_solution_file"];

// readStart returns the columns of a solution file in the raw style.
function readStart(model, path) {
  const lines = fs.readFileSync(path, "utf8").split("\n");
  const heading = lines.findIndex((line) => line.startsWith("# Columns"));
  const count = Number(lines[heading].split(" ")[2]);
  const colValue = new Float64Array(count);
  for (const line of lines.slice(heading + 1, heading + 1 + count)) {
    const [name, value] = line.split(" ");
    colValue[model.getColByName(name)] = Number(value);
  }
  return { colValue };
}

async function main() {
  const options = Object.fromEntries([...optionFlags, ...fileFlags].map((name) => [name, { type: "string" }]));
  const { values: flags, positionals } = parseArgs({
    options: { ...options, version: { type: "boolean" } },
    allowPositionals: true,
  });
  const highs = await loadHighs({ print: console.log, printErr: console.error });
  if (flags.version) {
    console.log(`HiGHS version ${highs.version.string}`);
    return 0;
  }
  const path = flags.model_file ?? positionals[0];
  if (path === undefined) {
    throw new Error("Please specify filename in .mps|.lp format.");
  }

  const settings = [
    flags.options_file ? fs.readFileSync(flags.options_file, "utf8") : "",
    ...optionFlags.filter((name) => name in flags).map((name) => `${name} = ${flags[name]}`),
  ].join("\n");
  const model = highs.createModel();
  model.options.read(settings.replace(/^threads\b.*$/gm, "") + "\n"); // this build has one thread, and no such option
  model.readModel({ format: path.endsWith(".lp") ? "lp" : "mps", data: fs.readFileSync(path) });
  if (flags.read_solution_file) {
    model.setSolution(readStart(model, flags.read_solution_file));
  }
  const { status } = model.raw.run();
  if (flags.solution_file) {
    fs.writeFileSync(flags.solution_file, model.exportSolution());
  }
  return status & 255; // 1 for a warning, such as a limit, and 255 for an error
}

main().then(
  (status) => (process.exitCode = status),
  (error) => {
    console.log(`ERROR: ${error.message}`);
    process.exitCode = 255;
  },
);
