// Shows the stored view for the sliders' position. It computes nothing.
(() => {
  const root = document.currentScript.closest(".ruin-explorer");
  const data = JSON.parse(root.querySelector("script[type='application/json']").textContent);
  const inputs = [...root.querySelectorAll("input[type='range']")];
  const picture = root.querySelector(".ruin-picture");

  function show() {
    let frame = 0;
    inputs.forEach((input, number) => {
      const texts = data.texts[number];
      frame = frame * texts.length + input.valueAsNumber;
      input.nextElementSibling.textContent = texts[input.valueAsNumber];
      input.setAttribute("aria-valuetext", texts[input.valueAsNumber]);
    });
    picture.innerHTML = data.frames[frame].map((piece) => data.pieces[piece]).join("");
  }

  for (const input of inputs) {
    input.disabled = false;
    input.addEventListener("input", show);
    input.addEventListener("change", () => {
      root.querySelector(".ruin-spoken").textContent =
        picture.querySelector(".ruin-numbers").innerText;
    });
  }
  show();
})();
