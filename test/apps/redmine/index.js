export * from './server.js';
export * from './stories.js';
