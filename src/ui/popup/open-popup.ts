// Any call starts a stopped worker, which can then build the graph while the popup's own code is still loading.
import type { ServiceRequest } from '../../services/protocol';

chrome.runtime.sendMessage<ServiceRequest>({ service: 'scenario', method: 'get', args: [] }).catch(() => undefined);
void import('./popup');
