/** As in Chrome's Task Manager. */
export const MB = 2 ** 20;
