import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { packagePath } from '../../../io/package.js';
import { type Content, markup, Markup } from './markup.js';

/** One file that needs nothing else. Its policy lets the browser fetch nothing, and run no script but the viewer. */
export function htmlPage(title: string, body: Content): string {
  const [style, script] = ['report.css', 'viewer.min.js'].map((name) =>
    readFileSync(packagePath('dist', 'cli', 'report', name), 'utf8'),
  );
  const hash = createHash('sha256').update(script).digest('base64');
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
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

/** For a script element, which a `<` could end. */
export function embedded(value: object): Markup {
  return new Markup(JSON.stringify(value).replaceAll('<', '\\u003c'));
}
