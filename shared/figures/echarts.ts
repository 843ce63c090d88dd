import { CustomChart, LineChart, ScatterChart } from 'echarts/charts';
import { GraphicComponent, GridComponent } from 'echarts/components';
import { init, use } from 'echarts/core';
import { LabelLayout } from 'echarts/features';
import { CanvasRenderer, SVGRenderer } from 'echarts/renderers';

// Only the parts that the figures use, which keeps the bundles small.
use([CustomChart, LineChart, ScatterChart, GraphicComponent, GridComponent, LabelLayout]);
use([CanvasRenderer, SVGRenderer]);

export { init as createChart };
export type Chart = ReturnType<typeof init>;
