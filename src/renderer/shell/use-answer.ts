import { useEffect, useRef, useState } from 'react'
import { complain } from './messages'

/** The latest answer to `question`, which must be memoised. One is asked at a time, and those outdated meanwhile never are. */
export function useAnswer<T>(question: () => Promise<T>): T | undefined {
  const [answer, setAnswer] = useState<T>()
  const asking = useRef<Promise<void>>(Promise.resolve())
  useEffect(() => {
    let isWanted = true
    asking.current = asking.current
      .then(async () => {
        if (isWanted) setAnswer(await question())
      })
      .catch((error) => {
        if (isWanted) complain(error)
      })
    return () => void (isWanted = false)
  }, [question])
  return answer
}
