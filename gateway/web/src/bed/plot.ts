// What the charts share.

import uPlot from 'uplot';
import { themeColour } from '../ui/dom';
import { clockTime, exactTime, shortDate } from '../ui/format';

const FONT = '12px Inter, sans-serif';

function axis(): uPlot.Axis {
  const grid = { stroke: themeColour('chart-grid'), width: 1 };
  return { font: FONT, stroke: themeColour('muted'), grid, ticks: { show: false } };
}

export function valueAxis(): uPlot.Axis {
  return { ...axis(), size: 44, space: 28 };
}

function timeLabel(timeS: number, stepS: number): string {
  const timeMs = timeS * 1000;
  if (stepS < 60) return exactTime(timeMs);
  return clockTime(timeMs) === '00:00' ? shortDate(timeMs) : clockTime(timeMs);
}

export function timeAxis(): uPlot.Axis {
  return {
    ...axis(),
    size: 28,
    space: 84,
    values: (_plot, timesS, _axis, _space, stepS) => timesS.map((time) => timeLabel(time, stepS)),
  };
}

/** A chart that fills `box` for as long as that is on the page. */
export function createPlot(
  box: HTMLElement,
  options: Omit<uPlot.Options, 'width' | 'height'>,
  data: uPlot.AlignedData,
): uPlot {
  const size = () => ({ width: box.clientWidth || 600, height: box.clientHeight || 200 });
  const plot = new uPlot({ ...size(), legend: { show: false }, ...options }, data, box);
  const observer = new ResizeObserver(() => {
    if (box.isConnected) return plot.setSize(size());
    observer.disconnect();
    plot.destroy();
  });
  observer.observe(box);
  return plot;
}

/** A dashed line across the chart, at a value (`y`) or at a time (`x`). */
export function drawRule(plot: uPlot, scale: 'x' | 'y', at: number, colour: string): void {
  const { ctx: pen, bbox: box } = plot;
  const position = Math.round(plot.valToPos(at, scale, true)) + 0.5;
  pen.save();
  pen.beginPath();
  pen.rect(box.left, box.top, box.width, box.height);
  pen.clip();
  pen.beginPath();
  pen.strokeStyle = themeColour(colour);
  pen.lineWidth = uPlot.pxRatio;
  pen.setLineDash([4 * uPlot.pxRatio, 4 * uPlot.pxRatio]);
  pen.moveTo(scale === 'x' ? position : box.left, scale === 'x' ? box.top : position);
  if (scale === 'x') pen.lineTo(position, box.top + box.height);
  else pen.lineTo(box.left + box.width, position);
  pen.stroke();
  pen.restore();
}
