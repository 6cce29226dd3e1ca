import { Analyser, type Analysis, type AnalysisRequest } from '../../profile/analysis';

export type WorkerMessage = { progress: number } | { analysis: Analysis } | { error: string };

const analyser = new Analyser();
const send = (message: WorkerMessage) => postMessage(message);

self.onmessage = ({ data }: MessageEvent<AnalysisRequest>) =>
  analyser
    .analyse(data, (progress) => send({ progress }))
    .then(
      (analysis) => send({ analysis }),
      (error: Error) => send({ error: error.message }),
    );
