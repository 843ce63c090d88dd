import type { Engine } from './engine';
import { FastEngine, type FastOptions } from './fast/fast-engine';
import { facing, upright } from './mirror';
import type { Model } from './model';
import { PlainEngine } from './plain/plain-engine';

export const ENGINES = ['fast', 'plain'] as const;
export type EngineName = (typeof ENGINES)[number];

export interface EngineOptions extends FastOptions {
  engine?: EngineName;
}

export async function createEngine(model: Model, options: EngineOptions = {}): Promise<Engine> {
  const solved = upright(model);
  const plain = options.engine === 'plain';
  return facing(model, plain ? new PlainEngine(solved) : await FastEngine.create(solved, options));
}
