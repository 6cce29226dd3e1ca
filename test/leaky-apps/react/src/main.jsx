import { StrictMode, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { Orders } from './orders.jsx';

function App() {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button type="button" id="open" onClick={() => setOpen(true)}>
        Open
      </button>
      <button type="button" id="close" onClick={() => setOpen(false)}>
        Close
      </button>
      {isOpen && <Orders />}
    </>
  );
}

createRoot(document.querySelector('#app')).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
