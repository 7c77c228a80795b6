// Serves dist/ until it is stopped.

import { serve } from "./server.js";

const { url } = await serve("dist", Number(process.env.PORT ?? 8080)).catch((error) => {
  if (error.code !== "EADDRINUSE") throw error;
  console.log(`Port ${error.port} is in use, so another is taken.`);
  return serve("dist");
});
console.log(`Meterside is at ${url} (Ctrl+C stops it)`);
