import { useEffect, useState } from 'react'
import { complain } from './messages'

/** The latest answer to `question`, which is asked again whenever it changes. Memoise it. */
export function useAnswer<T>(question: () => Promise<T>): T | undefined {
  const [answer, setAnswer] = useState<T>()
  useEffect(() => {
    let isWanted = true
    question().then(
      (value) => isWanted && setAnswer(value),
      (error) => isWanted && complain(error),
    )
    return () => void (isWanted = false)
  }, [question])
  return answer
}
