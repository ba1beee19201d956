// Talks to the desk's process.

// The reply's object. Any failure gives one with `error`; `lost` says that the desk did not answer at all.
export async function ask(path, options = {}) {
  try {
    const reply = await fetch(path, options);
    return { ...(await reply.json()), locked: reply.status === 401 };
  } catch {
    return { error: "The desk does not answer. Is its window still open?", lost: true };
  }
}

export const post = (path, body = {}) =>
  ask(path, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });

// Gives why there is no file, or nothing. A plain link would save the refusal as if it were the file.
export async function download(path) {
  try {
    const reply = await fetch(path);
    if (!reply.ok) return (await reply.json()).error;
    const link = document.createElement("a");
    link.download = decodeURIComponent(reply.headers.get("Content-Disposition").split("''")[1]);
    link.href = URL.createObjectURL(await reply.blob());
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    return "";
  } catch {
    return "The desk does not answer, so no file was made.";
  }
}
