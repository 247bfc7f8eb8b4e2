/** As `Promise.all`, but a failure also waits for the other, so that no ffmpeg outlives its caller. */
export async function bothOf<A, B>(a: A, b: B): Promise<[Awaited<A>, Awaited<B>]> {
  await Promise.allSettled([a, b])
  return [await a, await b]
}
