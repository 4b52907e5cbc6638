package notices

import (
	"bytes"
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"tolchain/internal/message"
)

// webhookTime bounds one try, from the look-up of the name to the headers of the answer.
const webhookTime = 15 * time.Second

// webhookTransport takes no proxy from the environment. It is used without an http.Client, so it follows no redirect.
var webhookTransport = &http.Transport{DisableKeepAlives: true, DisableCompression: true, MaxResponseHeaderBytes: 32 << 10}

// postWebhook makes one try, signed as https://www.standardwebhooks.com describes. It reads nothing of the answer's body.
func postWebhook(ctx context.Context, w storedWebhook, n notice) error {
	ctx, cancel := context.WithTimeout(ctx, webhookTime)
	defer cancel()
	body, _ := json.Marshal(n) // It holds texts, numbers and a time.
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, w.URL, bytes.NewReader(body))
	if quoting, ok := errors.AsType[*url.Error](err); ok { // The address may hold a secret.
		return quoting.Err
	} else if err != nil {
		return err
	}
	timestamp := strconv.FormatInt(time.Now().Unix(), 10)
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("User-Agent", "tolchain")
	request.Header.Set("Webhook-Id", n.ID)
	request.Header.Set("Webhook-Timestamp", timestamp)
	request.Header.Set("Webhook-Signature", signature(w.Secret, n.ID, timestamp, body))
	answer, err := webhookTransport.RoundTrip(request)
	if errors.Is(err, context.DeadlineExceeded) {
		return noAnswer(webhookTime)
	} else if err != nil {
		return message.Errorf("notices.unreachable", "the receiver cannot be reached: %.300s", err.Error())
	}
	_ = answer.Body.Close()
	return errorOfStatus(answer.StatusCode)
}

func noAnswer(within time.Duration) error {
	return message.Errorf("notices.no_answer", "no answer came within %d s", int(within.Seconds()))
}

func signature(secret []byte, id, timestamp string, body []byte) string {
	mac := hmac.New(sha256.New, secret)
	mac.Write([]byte(id + "." + timestamp + "."))
	mac.Write(body)
	return "v1," + base64.StdEncoding.EncodeToString(mac.Sum(nil))
}

func errorOfStatus(status int) error {
	answered := message.New("notices.status", "the receiver answered with the status %d", status)
	switch {
	case status >= 200 && status < 300:
		return nil
	case status >= 300 && status < 400:
		return refusedError{message.New("notices.redirect", "the receiver answered with a redirect (%d), which is not followed; give the final address", status)}
	case status >= 500, status == http.StatusRequestTimeout, status == http.StatusTooEarly, status == http.StatusTooManyRequests:
		return answered.Err()
	}
	return refusedError{answered}
}
