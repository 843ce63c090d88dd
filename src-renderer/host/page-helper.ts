import { serveTasks } from '#shared/protocol/helpers';

const listener = serveTasks((message, transfer) => self.postMessage(message, { transfer }));
self.onmessage = ({ data }) => void listener(data);
