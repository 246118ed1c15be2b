import { answerPage } from './answer.js';
import { answersPage } from './answers.js';
import { NeedsToken, useToken } from './api.js';
import { citationPage } from './citation.js';
import { citationsPage } from './citations.js';
import { card, html, link, problem } from './dom.js';
import { hrefTo, onlyOfCitations, page } from './filters.js';
import { qualityPage } from './quality.js';
import { sourcesPage } from './sources.js';

const main = document.getElementById('content');
const [, kind, id] = location.pathname.split('/');
const pages = {
  '/': ['Answers', answersPage, answerPage],
  '/quality': ['Quality', qualityPage],
  '/sources': ['Sources', sourcesPage],
  '/citations': ['Citations', citationsPage, citationPage],
};
const section = `/${kind.toLowerCase()}` in pages ? `/${kind.toLowerCase()}` : '/';

function setUpTheme() {
  const button = document.getElementById('theme');
  const ofSystem = () => (matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light');
  const isDark = () => (localStorage.getItem('theme') ?? ofSystem()) === 'dark';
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
  const [title, list, one] = pages[section];
  document.title = `${title} · Citations`;
  try {
    await (id ? one(main, decodeURIComponent(id)) : list(main));
  } catch (error) {
    if (error instanceof NeedsToken) askForToken(error.message);
    else main.replaceChildren(problem(error), link(section, `Back to all ${title.toLowerCase()}`));
  }
}

setUpTheme();
document.getElementById('pages').append(...Object.entries(pages).map(([path, [title]]) =>
  html('a', { href: hrefTo(path), 'aria-current': path === section && 'page' }, title)));

// People have kept links to the first page with these filters.
const wanted = new URLSearchParams(location.search);
if (page === '/' && onlyOfCitations.some(name => wanted.has(name))) location.replace(`/citations?${wanted}`);
else show();
