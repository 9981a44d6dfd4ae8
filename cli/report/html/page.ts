// The frame of every HTML page. A page is one file that needs nothing else: the style sheet and the viewer's script,
// which scripts/build.js has minified, are copied into it.

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { packagePath } from '../../../io/package.js';
import { type Content, markup, Markup } from './markup.js';

function readAsset(name: string): string {
  return readFileSync(packagePath('dist', 'cli', 'report', name), 'utf8');
}

/** The page's security policy lets the browser fetch nothing, and run no script but the viewer. */
export function htmlPage(title: string, body: Content): string {
  const style = readAsset('report.css');
  const script = readAsset('viewer.min.js');
  const scriptHash = createHash('sha256').update(script).digest('base64');
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${scriptHash}'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Markup(style)}</style>
</head>
<body>
<h1>${title}</h1>
${body}
<script>${new Markup(script)}</script>
</body>
</html>`.source;
}

/** An element that holds data for the viewer. Each `<` is escaped as JSON allows, since one could end the element. */
export function embeddedJson(value: object): Markup {
  const json = JSON.stringify(value).replaceAll('<', '\\u003c');
  return markup`<script type="application/json">${new Markup(json)}</script>`;
}
