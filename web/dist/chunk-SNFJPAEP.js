import{b as r,c as o}from"./chunk-N2GYUUSZ.js";function i(a){let e=r(a),t=e.data?.complete===!1;return o(e,t?500:void 0),{...e,busy:e.busy&&!t}}export{i as a};
