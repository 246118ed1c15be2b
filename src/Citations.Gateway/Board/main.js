import { NeedsToken, useToken } from './api.js';
import { card, html, problem } from './dom.js';
import { overview } from './overview.js';
import { citationPage, exchangePage } from './pages.js';

const main = document.getElementById('content');

function setUpTheme() {
  const button = document.getElementById('theme');
  const isDark = () => (localStorage.getItem('theme') ?? (matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light')) === 'dark';
  function apply() {
    document.documentElement.dataset.theme = localStorage.getItem('theme') ?? '';
    button.textContent = isDark() ? 'Light theme' : 'Dark theme';
  }
  button.addEventListener('click', () => {
    localStorage.setItem('theme', isDark() ? 'light' : 'dark');
    apply();
  });
  apply();
}

function askForToken(complaint) {
  const input = html('input', { type: 'password', name: 'token', autocomplete: 'current-password', required: true });
  const submit = event => {
    event.preventDefault();
    useToken(input.value.trim());
    show();
  };
  main.replaceChildren(card('This gateway needs its admin token',
    html('form', { class: 'row', submit }, html('label', { class: 'wide' }, 'admin.token', input), html('button', {}, 'Open the board')),
    html('p', { role: 'alert' }, complaint)));
  input.focus();
}

async function show() {
  const [, kind, id] = location.pathname.split('/');
  try {
    await ({ citations: citationPage, exchanges: exchangePage }[kind.toLowerCase()] ?? overview)(main, decodeURIComponent(id ?? ''));
  } catch (error) {
    if (error instanceof NeedsToken) askForToken(error.message);
    else main.replaceChildren(problem(error), html('a', { href: '/' }, 'Back to all citations'));
  }
}

setUpTheme();
show();
