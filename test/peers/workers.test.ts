import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { EXAMPLES } from '../support/layouts.js';
import { scratch } from '../support/traces.js';

const CHECKS = [
  { name: 'long', check: 'radio/handover.rtmaude' },
  ...EXAMPLES.flatMap((name) => [{ check: `layouts/${name}.yaml` }, { lint: `layouts/${name}.yaml` }]),
  ...EXAMPLES.map((name) => ({ check: `layouts/${name}.yaml`, timed: true, trains: 1 })),
  ...['check', 'lint'].map((key) => ({ [key]: 'layouts/passing-loop.yaml', table: 'layouts/passing-loop-faulty.csv' })),
  ...['junction', 'pelican', 'level-crossing'].flatMap((name) =>
    ['', '-faulty'].map((kind) => ({ audit: `ladder/${name}${kind}.ladder`, conditions: `ladder/${name}.conditions` })),
  ),
  ...['faults', 'radio/faults'].flatMap((folder) =>
    readdirSync(`examples/${folder}`).map((name) => ({ check: `${folder}/${name}` })),
  ),
  { check: 'pentagon.rtmaude', 'max-states': 100 },
  { check: 'pentagon.rtmaude', ltl: 'no-such-formula' },
  { check: 'pentagon.rtmaude', ltl: 'no-overrun', sweep: 'segment-length=7..20' },
];

function started(command, args, cwd?) {
  const child = spawn(command, args, { cwd });
  const said = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (data) => (said[name] += data));
  onTestFinished(() => void child.kill('SIGKILL'));
  const ended = once(child, 'close').then(([status]) => ({ status, ...said }));
  const says = (text) => expect.poll(() => said.stdout + said.stderr, { timeout: 60_000 }).toContain(text);
  return { child, ended, says };
}

const railcheck = (args, cwd?) => started(process.execPath, [resolve('dist/cli/main.js'), ...args], cwd);

async function listening(onConnection?) {
  const server = createServer(onConnection).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return server;
}

async function redis(...more) {
  const probe = await listening();
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const start = async () => {
    const server = started(
      'redis-server',
      ['--bind', '127.0.0.1', '--port', port, '--save', '', ...more],
      dirname(scratch('x')),
    );
    await server.says('Ready to accept');
    return server;
  };
  return { url: `redis://127.0.0.1:${port}`, start, server: await start() };
}

function projectOf(checks) {
  const folder = scratch('project');
  cpSync('examples', folder, { recursive: true });
  writeFileSync(join(folder, 'p.yaml'), JSON.stringify({ checks }));
  return join(folder, 'p.yaml');
}

/** In an empty folder, so that it has only what the jobs carry. */
const worker = (url) => railcheck(['worker', '--redis', url, '--jobs', '1'], dirname(scratch('x')));
const timeless = ({ stdout }) => JSON.parse(stdout, (key, value) => (key === 'seconds' ? undefined : value));

test('50 checks give the same results on threads, and on two workers of which one is killed in mid-job', async () => {
  const [project, { url }] = [projectOf(CHECKS), await redis()];
  const local = await railcheck(['batch', project, '--json', '-o', scratch('local')]).ended;
  const doomed = worker(url);
  const batch = railcheck(['batch', project, '--json', '--redis', url]);
  await doomed.says('started "check radio/handover');
  const survivor = worker(url);
  await survivor.says('started');
  doomed.child.kill('SIGKILL');
  const remote = await batch.ended;
  expect((await doomed.ended).stderr).not.toContain('finished');
  await survivor.says('finished "check radio/handover.rtmaude": holds');
  expect(timeless(remote)).toEqual(timeless(local));
  const statuses = timeless(local).checks.map(({ status }) => status);
  expect([remote.status, statuses.length, new Set(statuses).size]).toEqual([2, 50, 5]);
});

test('a batch waits for a worker, and outlives a server that loses its data', async () => {
  const { url, server, start } = await redis();
  const batch = railcheck(['batch', projectOf([{ check: 'layouts/junction.yaml' }]), '--redis', url]);
  await batch.says('waiting for a worker');
  server.child.kill('SIGKILL');
  await server.ended;
  await start();
  worker(url);
  expect(await batch.ended).toMatchObject({ status: 0, stdout: expect.stringContaining('1 check: 1 hold') });
});

test('a wrong password is an error that does not repeat it', async () => {
  const url = (await redis('--requirepass', 'right')).url.replace('//', '//:mistaken@');
  for (const { ended } of [
    worker(url),
    railcheck(['batch', projectOf([{ lint: 'layouts/junction.yaml' }]), '--redis', url]),
  ]) {
    const { status, stderr } = await ended;
    expect([status, stderr.includes('cannot use Redis'), /mistaken|\n +at /.test(stderr)]).toEqual([2, true, false]);
  }
});
