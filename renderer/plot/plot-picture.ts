import { Chart, Legend, type LegendItem, SubTitle, Title } from 'chart.js';
import { saveBytes } from '../connection/files.ts';
import { palette } from '../preferences/theme.ts';
import { drawPlot, type PlotContent } from './draw-plot.ts';
import { plotConfiguration } from './plot-configuration.ts';

Chart.register(Title, SubTitle, Legend);

const SIZE_PX = { width: 1000, height: 520 };
const PIXEL_RATIO = 2;

/** Saves what a chart shows as a PNG that stands alone: with its title, its legend and what it is of. */
export async function savePicture(content: PlotContent, subject: string): Promise<boolean> {
  const colours = palette.peek();
  const { title } = content.definition;
  const configuration = plotConfiguration(content.definition);
  const canvas = Object.assign(document.createElement('canvas'), SIZE_PX);
  const filter = ({ text }: LegendItem): boolean => text !== '';
  const chart = new Chart(canvas, {
    ...configuration,
    options: {
      ...configuration.options,
      responsive: false,
      devicePixelRatio: PIXEL_RATIO,
      layout: { padding: { left: 10, top: 4, right: 28, bottom: 4 } },
      plugins: {
        title: { display: true, text: title, align: 'start', color: colours.text, font: { size: 16 }, padding: 6 },
        subtitle: { display: subject !== '', text: subject, align: 'start', padding: { bottom: 10 } },
        legend: { position: 'bottom', reverse: true, labels: { usePointStyle: true, filter } },
      },
    },
  });
  try {
    // The first pass finds the room that the legend leaves.
    drawPlot(chart, content, colours);
    drawPlot(chart, content, colours);
    Object.assign(chart.ctx, { globalCompositeOperation: 'destination-over', fillStyle: colours.surface });
    chart.ctx.fillRect(0, 0, canvas.width, canvas.height);
    const picture = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
    if (!picture) throw new Error('The browser could not make the picture.');
    return await saveBytes(
      `${[subject, title].filter(Boolean).join(' - ')}.png`,
      new Uint8Array(await picture.arrayBuffer()),
    );
  } finally {
    chart.destroy();
  }
}
