#!/usr/bin/env node
// Readies V8 and starts main.ts, which is built apart from this.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { preloadCompiled } from './code-cache';
import { tuneV8ForShortRuns } from './tune-v8';

/** The name that the build gave to the chunk that every command needs. */
declare const PROGRAM_CHUNK: string;

tuneV8ForShortRuns();
preloadCompiled(join(__dirname, PROGRAM_CHUNK));
createRequire(__filename)('./main.js');
