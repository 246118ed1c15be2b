import { html, svg } from './dom.js';
import { verdicts } from './verdicts.js';

const [width, height, left, top, bottom] = [660, 220, 44, 10, 22];
const fewestBars = 24;

function timeLabel(milliseconds, seconds) {
  const day = { month: 'short', day: 'numeric' };
  const clock = { hour: '2-digit', minute: '2-digit', second: seconds < 60 ? '2-digit' : undefined, hourCycle: 'h23' };
  return new Date(milliseconds).toLocaleString([], seconds >= 86400 ? day : seconds >= 3600 ? { ...day, ...clock } : clock);
}

/** The smallest even, round number that is at least `count`. */
function roundUp(count) {
  const magnitude = 10 ** Math.floor(Math.log10(Math.max(count, 1)));
  return [1, 2, 4, 6, 8, 10].map(step => step * magnitude).find(top => top >= count && top % 2 === 0);
}

const describe = counts => Object.entries(counts).map(([name, count]) => `${count} ${verdicts[name].label.toLowerCase()}`).join(', ');

/** Verdicts over time, as stacked bars. */
export function chart({ buckets, bucket_seconds: seconds, counts }) {
  if (buckets.length === 0) return html('p', { class: 'muted' }, 'Nothing has been cited.');
  const step = seconds * 1000;
  const last = Date.parse(buckets.at(-1).start);
  const first = Math.min(Date.parse(buckets[0].start), last - (fewestBars - 1) * step);
  const barWidth = (width - left) / ((last - first) / step + 1);
  const most = roundUp(Math.max(...buckets.map(bucket => Object.values(bucket.verdicts).reduce((a, b) => a + b, 0))));
  const y = count => height - bottom - (count / most) * (height - bottom - top);

  const grid = [0, most / 2, most].flatMap(count => [
    svg('line', { x1: left, x2: width, y1: y(count), y2: y(count) }),
    svg('text', { x: left - 6, y: y(count) + 4, 'text-anchor': 'end' }, count.toLocaleString()),
  ]);
  const bars = buckets.map(bucket => {
    const start = Date.parse(bucket.start);
    let below = 0;
    const pieces = Object.keys(verdicts).filter(name => bucket.verdicts[name]).map(name => {
      const base = y(below);
      below += bucket.verdicts[name];
      return svg('rect', { class: name, x: left + ((start - first) / step) * barWidth + 1, y: y(below), width: Math.max(1, barWidth - 2), height: base - y(below) });
    });
    return svg('g', {}, svg('title', {}, `${timeLabel(start, seconds)}: ${describe(bucket.verdicts)}`), pieces);
  });
  const times = [[first, left, 'start'], [(first + last + step) / 2, (left + width) / 2, 'middle'], [last + step, width, 'end']]
    .map(([time, x, anchor]) => svg('text', { x, y: height - 5, 'text-anchor': anchor }, timeLabel(time, seconds)));
  return svg('svg', { class: 'chart', viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': `Verdicts over time. In all: ${describe(counts.verdicts)}.` }, grid, bars, times);
}
