const { SERVERS } = require('./servers');

const [LABELS, PANEL, BAR, ROW, TOP] = [140, 140, 92, 24, 62];

/** One panel of bars for each workload: every server's throughput as a share of Tramline's. */
function chartOf(results) {
  const workloads = Object.keys(Object.values(results)[0]);
  const shareOf = (name, workload) => (name === 'tramline' ? 1 : 1 / results[name][workload].median);
  const total = (name) => workloads.reduce((sum, workload) => sum + shareOf(name, workload), 0);
  const names = ['tramline', ...Object.keys(results)].sort((a, b) => total(b) - total(a));
  const longest = Math.max(...names.flatMap((name) => workloads.map((workload) => shareOf(name, workload))));
  const [width, height] = [LABELS + PANEL * workloads.length + 8, TOP + ROW * names.length + 12];

  const headings = workloads.map(
    (workload, column) => `<text x="${LABELS + column * PANEL}" y="${TOP - 10}" font-weight="600">${workload}</text>`,
  );
  const rows = names.flatMap((name, row) => {
    const y = TOP + row * ROW;
    const [fill, weight] = name === 'tramline' ? ['#0b7a5c', 700] : ['#a9b4bf', 400];
    const bars = workloads.map((workload, column) => {
      const [x, share] = [LABELS + column * PANEL, shareOf(name, workload)];
      const length = Math.round((share / longest) * BAR);
      return `<rect x="${x}" y="${y}" width="${length}" height="16" fill="${fill}"/><text x="${x + length + 5}" y="${y + 12}">${share.toFixed(2)}</text>`;
    });
    return [
      `<text x="${LABELS - 10}" y="${y + 12}" text-anchor="end" font-weight="${weight}">${SERVERS[name].title}</text>`,
      ...bars,
    ];
  });
  const title = "Requests per CPU-second, as a share of Tramline's (longer is faster)";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="system-ui, sans-serif" font-size="12" fill="#1f2933">`,
    `<title>${title}</title><rect width="100%" height="100%" fill="#fff"/>`,
    `<text x="${LABELS}" y="24" font-size="14" font-weight="600">${title}</text>`,
    ...headings,
    ...rows,
    '</svg>\n',
  ].join('\n');
}

module.exports = { chartOf };
