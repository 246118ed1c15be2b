// The token stays in this tab's storage and in a header, never in a URL. That is also why the stream is read with fetch, not EventSource.

export class NeedsToken extends Error {}

export const useToken = token => sessionStorage.setItem('token', token);

async function request(path, headers = {}) {
  const token = sessionStorage.getItem('token');
  const response = await fetch(path, { headers: token ? { ...headers, Authorization: `Bearer ${token}` } : headers });
  if (response.ok) return response;
  if (response.status === 401) throw new NeedsToken(token ? 'That token was not accepted.' : '');
  const { detail, title } = await response.json().catch(() => ({}));
  throw new Error(detail ?? title ?? `The gateway answered ${response.status}.`);
}

export const get = async path => (await request(path)).json();

export async function download(path, name) {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(await (await request(path)).blob());
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}

/** Follows the live stream for as long as the page is open. `onOpen` is told whether the stream resumes where it broke off. */
export async function follow(query, { onOpen, onRecord, onClose }) {
  for (let lastId; ; await new Promise(resolve => setTimeout(resolve, 2000))) {
    try {
      const response = await request(`/v1/citations/stream?${query}`, lastId ? { 'Last-Event-ID': lastId } : {});
      const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
      await onOpen(lastId !== undefined);
      for (let buffer = '', read; !(read = await reader.read()).done;) {
        const events = (buffer + read.value).split('\n\n');
        buffer = events.pop();
        for (const [id, data] of events.filter(event => event.startsWith('id: ')).map(event => event.split('\n'))) {
          lastId = id.slice('id: '.length);
          onRecord(JSON.parse(data.slice('data: '.length)));
        }
      }
    } catch {
      // Whatever the cause, the next attempt follows.
    }
    onClose();
  }
}
