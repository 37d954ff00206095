import { expect, it } from 'vitest';
import { slim } from '../../src/report/render/slim.js';

it("keeps the direction of a legend's gradient, whose x2 is not 0 by default", () => {
  const gradient = '<linearGradient id="g" x1="0" x2="0" y1="1" y2="0">';
  const slimmed = slim(`<svg ><defs>${gradient}</linearGradient></defs><line x2="0" y2="5"/></svg>`);
  expect(slimmed).toContain(gradient);
  expect(slimmed).toContain('<line y2="5"/>');
});
