const { spawn } = require('node:child_process');
const { once } = require('node:events');

const REPORT_EVERY_S = 5;

/** Runs Node with these arguments, and shows on stderr that it is under way. It rejects if the process fails. */
async function runStep(label, args, cwd) {
  console.error(`${label}…`);
  let seconds = 0;
  const timer = setInterval(() => console.error(`${label}… ${(seconds += REPORT_EVERY_S)} s`), REPORT_EVERY_S * 1000);
  try {
    const [status] = await once(spawn(process.execPath, args, { cwd, stdio: 'inherit' }), 'exit');
    if (status !== 0) throw new Error(`${label} failed.`);
  } finally {
    clearInterval(timer);
  }
}

/** The arguments with which Node runs the npm that started this script. */
function npmArguments(...args) {
  if (!process.env.npm_execpath) throw new Error('Run "npm ci" first, or start this script through npm.');
  // `npm pack --dry-run` passes its option on, and nothing would be installed.
  return [process.env.npm_execpath, ...args, '--no-dry-run', '--no-audit', '--no-fund'];
}

module.exports = { npmArguments, runStep };
