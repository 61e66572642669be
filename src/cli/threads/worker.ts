import { workerData } from 'node:worker_threads';
import { BlockConverter } from './blocks.js';

const converter = new BlockConverter(workerData);
while (converter.writeNext());
