// The build imports the page's script and style sheet as text.
declare module '*/page/page.js' {
  const text: string;
  export default text;
}

declare module '*/page/page.css' {
  const text: string;
  export default text;
}
